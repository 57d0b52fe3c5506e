import { randomBytes, randomUUID } from 'node:crypto'
import { buffer } from 'node:stream/consumers'
import { gunzipSync, gzipSync } from 'node:zlib'
import { beforeAll, beforeEach, expect, test } from 'vitest'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { control } from '@/lib/terrace/foundation/db/control'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { exportWorkspace } from '@/lib/terrace/management/archives/own-workspace'
import { checkArchive } from '@/lib/terrace/management/archives/read-archive'
import { findTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { codesOf, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addRow, allRowsIn } from '@/tests/support/rows'
import { listRestores } from './list-restores'
import { PART_BYTES } from './restore'
import { runRestores } from './run-restores'
import { beginUpload, cancelUpload, uploadPart } from './upload-archive'

const { sql } = setUpInstallation()
const operatorNamed = (name) => ({
  ...systemOperator(),
  actor: { kind: 'operator', id: randomUUID(), name },
})
const operator = operatorNamed('Olive Example')
let owner, small, header, large, before

const begin = async (file, fields = {}) =>
  valueOf(await beginUpload(operator, { fileName: 'a.gz', bytes: file.length, ...fields })).id
const send = (id, file, number, who = operator) =>
  uploadPart(who, {
    id,
    number,
    content: file.subarray(number * PART_BYTES, (number + 1) * PART_BYTES),
  })

async function upload(file, fields) {
  const id = await begin(file, fields)
  for (let number = 0; number * PART_BYTES < file.length; number++)
    valueOf(await send(id, file, number))
}

async function run() {
  await runRestores.run()
  expect(await control().restorePart.count()).toBe(0)
  return valueOf(await listRestores(operator))[0]
}

beforeAll(async () => {
  owner = await makeOwner({ isolation: 'pooled', populate: addRow('Kept') })
  before = await allRowsIn(owner.tenant)
  small = await buffer(valueOf(await exportWorkspace(owner)).content)
  const text = String(gunzipSync(small))
  header = text.slice(0, text.indexOf('\n') + 1)
  // Stored, not packed, so that blank lines after the header make it two parts.
  large = gzipSync(text.replace('\n', '\r\n'.repeat(0.6 * PART_BYTES)), { level: 0 })
})
beforeEach(() => control().restore.deleteMany())

test('an archive in several parts replaces the tenant that was named, in its operator’s name', async () => {
  await withTenant(owner.tenant, addRow('Added since'))
  const id = await begin(large, { confirm: owner.tenant.slug.toUpperCase() })
  for (const number of [0, 0, 1, 1]) valueOf(await send(id, large, number))

  expect(await run()).toMatchObject({ step: 'done', tenant: { slug: owner.tenant.slug } })
  expect(await allRowsIn(owner.tenant)).toEqual(before)
  expect(
    await sql("SELECT actor_name FROM control.audit_events WHERE action = 'workspace.restored'"),
  ).toEqual([{ actor_name: 'Olive Example' }])
})

test('what the first part shows to be in vain is refused there, and nothing is kept', async () => {
  const padded = (text) => Buffer.from(text.padEnd(2 * PART_BYTES, '\n'))
  for (const [file, confirm, code] of [
    [large, undefined, 'archive.confirm'],
    [large, 'other', 'archive.confirm'],
    [randomBytes(2 * PART_BYTES).fill('PK', 0, 2), undefined, 'archive.unknown'],
    [padded(header.replace(/"version":\d+/, '"version":99')), undefined, 'archive.tooNew'],
    [padded(header.replace('"checksum":"', '$&0')), undefined, 'archive.unknownMigration'],
    [padded(header.replace(owner.tenant.id, randomUUID())), undefined, 'archive.slugTaken'],
    [small.subarray(0, 30), undefined, 'archive.cutShort'],
  ])
    expect(codesOf(await send(await begin(file, { confirm }), file, 0))).toEqual([code])

  const asked = { fileName: 'a.gz', bytes: 1, as: owner.tenant.slug }
  expect(codesOf(await beginUpload(operator, asked))).toEqual(['slug.taken'])
  expect(codesOf(await beginUpload(operator, { ...asked, bytes: 0 }))).toEqual(['archive.empty'])
  expect(await control().restore.count()).toBe(0)
})

test('a file that was cut off after its first part fails, and makes no tenant', async () => {
  await upload(large.subarray(0, -100), { as: 'cut' })
  expect(await run()).toMatchObject({ step: 'failed', problems: [{ code: 'archive.cutShort' }] })
  expect(await findTenant({ slug: 'cut' })).toBeUndefined()
})

test('a part that is short, out of turn, another operator’s or too late is refused', async () => {
  const id = await begin(large, { as: 'copy' })
  expect(codesOf(await send(id, small, 0))).toEqual(['archive.partMissing'])
  expect(codesOf(await send(id, large, 1))).toEqual(['archive.partMissing'])
  expect(codesOf(await send(id, large, 0, operatorNamed('Other')))).toEqual(['forbidden'])
  valueOf(await cancelUpload(operator, { id }))
  expect(codesOf(await send(id, large, 0))).toEqual(['archive.uploadEnded'])
})

test('an upload that has stalled is deleted, and one that goes on is not', async () => {
  valueOf(await send(await begin(large, { as: 'stalled' }), large, 0))
  await sql("UPDATE control.restores SET updated_at = now() - interval '16 minutes'")
  const id = await begin(large, { as: 'going' })
  expect(await run()).toMatchObject({ id, step: 'uploading' })
  expect(await control().restore.count()).toBe(1)
})

test('a restore whose process died is run again, even if it had made its tenant', async () => {
  const killedWhile = async (step, run) => {
    await upload(small, { as: 'revived', isolation: 'pooled' })
    await control().restore.updateMany({ data: { step, run } })
  }
  await killedWhile('loading', 5)
  expect(await run()).toMatchObject({ step: 'failed', problems: [{ code: 'archive.givenUp' }] })

  await control().restore.deleteMany()
  await killedWhile('loading', 1)
  const { id, ...restored } = await run()
  expect(restored).toMatchObject({ step: 'done', tenant: { slug: 'revived' } })

  const parts = { create: { number: 0, content: small } }
  await control().restore.update({
    where: { id },
    data: { step: 'finishing', tenantId: null, parts },
  })
  expect(await run()).toMatchObject({ step: 'done', tenant: { slug: 'revived' } })
})

test.each([
  ['zeros', () => '', '\0', 'archive.unknown'],
  ['zeros after a header', () => header, '\0', 'archive.damaged'],
  ['blank lines', () => header, '\n', 'archive.bomb'],
  ['one row', () => header, `["${'a'.repeat(1019)}"]\n`, 'archive.bomb'],
  ['one line', () => `${header}["`, 'a', 'archive.longLine'],
])('a gzip stream of %s without end is refused', async (_, opening, filling, code) => {
  const member = gzipSync(Buffer.alloc(MEGABYTE, filling))
  async function* endless() {
    yield gzipSync(opening())
    for (;;) yield member
  }
  await expect(checkArchive(endless)).rejects.toMatchObject({ problem: { code } })
})

test('a failure to read the file is not taken for damage', async () => {
  async function* failing() {
    yield small.subarray(0, 100)
    throw new Error('The database has gone')
  }
  await expect(checkArchive(failing)).rejects.toThrow('The database has gone')
})
