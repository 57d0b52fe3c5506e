import { randomBytes } from 'node:crypto'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { beforeAll, describe, expect, onTestFinished, vi } from 'vitest'
import { z } from 'zod'
import { HOUR } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { byId } from '@/lib/terrace/foundation/input/fields'
import { enqueue, enqueueEach } from '@/lib/terrace/foundation/queue/enqueue'
import { fail, ok } from '@/lib/terrace/foundation/results/result'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { startWorker } from '@/lib/terrace/kernel/jobs/worker'
import { fileQuery } from '@/lib/terrace/kernel/operations/file-query'
import { tenantJob } from '@/lib/terrace/kernel/operations/tenant-job'
import { tenantOperation, tenantQuery } from '@/lib/terrace/kernel/operations/tenant-operation'
import { exportWorkspace } from '@/lib/terrace/management/archives/own-workspace'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { overrideOptions } from '@/lib/terrace/management/options/set-options'
import { deleteTenant, purgeTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { createWebhook } from '@/lib/terrace/management/webhooks/manage-webhooks'
import { jobs } from '@/lib/terrace/transport/runtime/jobs'
import { callerOf, codesOf, makeOwner, operate, valueOf } from '@/tests/support/factories'
import { startHttp } from '@/tests/support/http'
import { setUpInstallation } from '@/tests/support/installation'
import { addFile, addRow, readNames } from '@/tests/support/rows'
import { minio, startS3 } from '@/tests/support/s3'
import { test } from '@/tests/support/stripe/provider-fixture'

// What lies around the database: jobs, files, the cache and webhooks.

Object.assign(process.env, { APP_URL: 'http://localhost', OUTBOUND_ALLOW: '127.0.0.1/32' })
const { jobsDone } = setUpInstallation()

const seen = []
const look = tenantJob({
  name: 'test.look',
  async run({ read, workspaceName }) {
    seen.push([workspaceName, ...(await read(readNames))].join())
  },
})
const change = tenantOperation({
  permission: 'workspace.manage',
  input: z.object({ isKept: z.boolean() }),
  async run({ enqueue, record }, { isKept }) {
    await enqueue(look, null)
    await record('group.updated', { isKept: String(isKept) })
    return isKept ? ok() : fail('forbidden')
  },
})
const remembered = tenantQuery({
  permission: 'workspace.read',
  input: z.object({}),
  run: async ({ db, cache }) =>
    ok(await cache.remember('first', HOUR, async () => (await db.storedFile.findFirst()).name)),
})
const getFile = fileQuery({ permission: 'workspace.read', where: {} })
const removeFile = tenantOperation({
  permission: 'workspace.manage',
  input: byId,
  run: async ({ files }, { id }) => ok(await files.remove(id)),
})

async function work(job = look) {
  const { stop } = await startWorker([...jobs, job])
  await jobsDone().finally(stop)
}

const pair = (isolation) =>
  Promise.all(
    ['A', 'B'].map((name) =>
      makeOwner({
        name,
        isolation,
        populate: addRow(name.toLowerCase()),
      }),
    ),
  )

const attach = async (owner, file) =>
  valueOf(await addFile(owner, { file, fileName: 'C:\\docs\\terms.pdf' }))
const bytesOf = async (caller, file) =>
  Buffer.from(valueOf(await getFile(caller, file)).bytes).toString('hex')

describe.each(isolations)('at the %s level', (isolation) => {
  let a, b
  beforeAll(async () => void ([a, b] = await pair(isolation)))

  test('a job and a webhook follow only a change that committed, and only in its tenant', async () => {
    const http = await startHttp()
    onTestFinished(http.close)
    for (const owner of [a, b])
      valueOf(
        await createWebhook(owner, {
          url: `${http.url}/${owner.tenant.name}`,
          events: ['group.updated'],
        }),
      )
    await Promise.all([
      change(a, { isKept: true }),
      change(a, { isKept: false }),
      change(b, { isKept: false }),
    ])
    await work()
    expect(seen.splice(0)).toEqual(['A,a'])
    expect(http.requests.map(({ url, body }) => [url.pathname, JSON.parse(body).data])).toEqual([
      ['/A', { isKept: 'true' }],
    ])
  })

  test('one key in the cache is another value for each tenant', async () => {
    expect([valueOf(await remembered(a)), valueOf(await remembered(b))]).toEqual(['a', 'b'])
    await withTenant(a.tenant, (db) => db.storedFile.updateMany({ data: { name: 'changed' } }))
    expect(valueOf(await remembered(a))).toBe('a')
  })

  test("a file cannot be read or removed by the other's id", async () => {
    const file = await attach(a, Buffer.from('secret'))
    expect(codesOf(await getFile(b, file))).toEqual(['notFound'])
    await removeFile(b, file)
    expect(valueOf(await getFile(a, file))).toMatchObject({
      name: 'terms.pdf',
      bytes: Buffer.from('secret'),
    })
  })
})

test("one tenant's backlog does not hold up another's job", async () => {
  const [a, b] = await pair('pooled')
  const begun = []
  // None of A's ends before B's has begun, so B's must be among the first that the worker takes.
  const held = tenantJob({
    name: 'test.held',
    async run({ workspaceName }) {
      begun.push(workspaceName)
      await vi.waitUntil(() => begun.includes('B'), { timeout: 20_000 })
    },
  })
  await enqueueEach(control(), held, Array(100).fill(null), a.tenant.id)
  await enqueue(control(), held, null, b.tenant.id)
  await work(held)
  expect(begun.slice(0, 6)).toContain('B')
})

test("files count against the plan's storage", async () => {
  const [a] = await pair('pooled')
  await operate(overrideOptions, { slug: a.tenant.slug, limit_storage: 10 })
  const limited = await callerOf(a.tenant, a.account)
  const file = await attach(limited, Buffer.alloc(10))
  await expect(attach(limited, Buffer.alloc(1))).rejects.toThrow('plan.limits.storage')
  valueOf(await removeFile(limited, file))
  await attach(limited, Buffer.alloc(10))
})

test.skipIf(!minio)(
  "in a bucket, files are under their tenant's id, and follow export, restore and purge",
  async () => {
    const s3 = await startS3()
    const store = await s3.addBucket({ isVersioned: true })
    vi.stubEnv('S3_URL', store.url('/folder'))
    onTestFinished(() => (vi.unstubAllEnvs(), s3.close()))
    const [a, b] = await pair('pooled')
    const content = randomBytes(600_000)
    const files = await Promise.all([a, a, a, a, b].map((owner) => attach(owner, content)))
    valueOf(await removeFile(a, files[1]))
    await work()
    const owners = async () => (await store.keys()).map((key) => key.split('/')[1]).sort()
    expect(await owners()).toEqual([a, a, a, b].map(({ tenant }) => tenant.id).sort())
    expect(await withTenant(a.tenant, (db) => db.fileChunk.count())).toBe(0)
    expect(await bytesOf(a, files[0])).toBe(content.toString('hex'))

    const archive = await buffer(valueOf(await exportWorkspace(a)).content)
    valueOf(await deleteTenant(a))
    await purgeTenant(a.tenant.id, a)
    expect(await store.versions()).toEqual([`folder/${b.tenant.id}/${files[4].id}`])
    const restored = valueOf(await restoreTenant(a, () => Readable.from([archive]), {}))
    await work()
    expect([(await owners()).length, await bytesOf(systemCaller(restored), files[0])]).toEqual([
      4,
      content.toString('hex'),
    ])

    // A copy has the same file ids, and objects of its own.
    const copy = valueOf(await restoreTenant(a, () => Readable.from([archive]), { as: 'copy' }))
    await work()
    expect((await owners()).filter((id) => id === copy.id)).toHaveLength(3)
    expect(await bytesOf(systemCaller(copy), files[0])).toBe(content.toString('hex'))
  },
)
