import { randomUUID } from 'node:crypto'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { z } from 'zod'
import { HOUR } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import { startListening, stopListening } from '@/lib/terrace/foundation/db/invalidations'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { byId, noInput } from '@/lib/terrace/foundation/input/fields'
import { fail, ok } from '@/lib/terrace/foundation/results/result'
import { keyCaller } from '@/lib/terrace/identity/api-keys/key-caller'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { exportArchive } from '@/lib/terrace/management/archives/write-archive'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { codesOf, fresh, makeMember, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { makeKey } from '@/tests/support/rest'
import { addRow, readNames } from '@/tests/support/rows'
import { fileQuery } from './file-query'
import { ownRecords } from './own-records'
import { tenantJob } from './tenant-job'
import { inTenant, readInTenant, tenantOperation, tenantQuery } from './tenant-operation'

const { sql } = setUpInstallation()

describe('own records', () => {
  const permission = 'workspace.read'
  const own = ownRecords({
    model: 'StoredFile',
    where: (memberId) => ({ purpose: memberId }),
    unless: 'workspace.manage',
  })
  const list = tenantQuery({
    permission,
    input: noInput,
    run: async (context) =>
      ok(
        await context.db.storedFile.findMany({ where: { AND: [{ size: 0 }, own.where(context)] } }),
      ),
  })
  const rename = tenantOperation({
    permission,
    input: z.object({ id: byId.shape.id.optional() }),
    async run(context, { id }) {
      await context.db.storedFile.updateMany({ where: { id }, data: { name: 'Renamed' } })
      return own.check(context, { id })
    },
  })
  const download = fileQuery({ permission, where: own.where })

  let owner, member, mine, theirs
  beforeAll(async () => {
    owner = await makeOwner({ isolation: 'pooled' })
    member = await makeMember(owner.tenant, 'member')
    const add = (purpose) =>
      withTenant(owner.tenant, (db) =>
        db.storedFile.create({ data: { name: 'File', type: '', size: 0, purpose } }),
      )
    ;[mine, theirs] = [await add(member.actor.memberId), await add(owner.actor.memberId)]
    await add(null)
  })

  test("a list has a member's own rows, all for the wider permission, and none for a key without it", async () => {
    const key = await keyCaller(owner.tenant, await makeKey(owner, 'member'))
    expect(valueOf(await list(member))).toEqual([mine])
    expect(valueOf(await list(owner))).toHaveLength(3)
    expect(valueOf(await list(key))).toEqual([])
    expect(codesOf(await rename(key, mine))).toEqual(['forbidden'])
  })

  test("someone else's row is refused and left as it was, and the refusal names the permission", async () => {
    expect(codesOf(await rename(member, theirs))).toEqual(['forbidden'])
    expect(valueOf(await list(owner))).toContainEqual(theirs)
    const where = { action: 'access.refused', actorId: member.actor.id }
    expect(await control().auditEvent.findMany({ where })).toMatchObject([
      { details: { reason: 'forbidden', permission: 'workspace.manage' } },
    ])
    expect(codesOf(await rename(member, { id: randomUUID() }))).toEqual(['notFound'])
    for (const caller of [member, owner]) expect(codesOf(await rename(caller, mine))).toEqual([])
  })

  test('an operation refuses whomever the query that it edits refuses', async () => {
    const edits = tenantQuery({ permission, input: byId, run: own.check })
    const touch = tenantOperation({ permission, edits, input: byId, run: async () => ok() })
    expect(codesOf(await touch(member, theirs))).toEqual(['forbidden'])
    expect(codesOf(await touch(member, mine))).toEqual([])
  })

  test('a check that names no row throws', async () => {
    await expect(rename(member, {})).rejects.toThrow('names no StoredFile')
  })

  test('the same rule narrows a download', async () => {
    expect([
      codesOf(await download(member, mine)),
      codesOf(await download(member, theirs)),
    ]).toEqual([[], ['notFound']])
  })
})

describe('the cache', () => {
  const start = async () => {
    const owner = await makeOwner({ isolation: 'pooled', populate: addRow('old') })
    expect(await read(owner)).toEqual(['old'])
    return owner
  }
  const read = (caller, key = 'names') =>
    readInTenant(caller, ({ db, cache }) => cache.remember(key, HOUR, () => readNames(db)))
  const setName = (db, name) => db.storedFile.updateMany({ data: { name } })
  const changeUnseen = ({ tenant }, name) => withTenant(tenant, (db) => setName(db, name))
  const change = (caller, name, result = ok()) =>
    inTenant(caller, async ({ db, cache }) => {
      await cache.forget('names')
      await setName(db, name)
      expect(await cache.remember('names', HOUR, () => readNames(db))).toEqual([name])
      return result
    })

  test('forgets that key of that tenant, and only when the operation commits', async () => {
    const [owner, other] = [await start(), await start()]
    await read(owner, 'another')
    for (const each of [owner, other]) await changeUnseen(each, 'unseen')

    await change(owner, 'undone', fail('notFound'))
    expect(await read(owner)).toEqual(['old'])
    await change(owner, 'new')
    expect([await read(owner), await read(owner, 'another'), await read(other)]).toEqual([
      ['new'],
      ['old'],
      ['old'],
    ])
    await changeUnseen(owner, 'unseen')
    expect(await read(owner)).toEqual(['new'])
  })

  test('is not filled with an old value by a load, or a snapshot, that began before the change', async () => {
    const owner = await start()
    for (const moment of ['before remember', 'during the load']) {
      await change(owner, 'old')
      let resume
      const pauseAt = (now) => now === moment && new Promise((resolve) => (resume = resolve))
      const slow = readInTenant(owner, async ({ db, cache }) => {
        await readNames(db)
        await pauseAt('before remember')
        return cache.remember('names', HOUR, async () => {
          await pauseAt('during the load')
          return readNames(db)
        })
      })
      await vi.waitUntil(() => resume, { timeout: 10_000 })
      await change(owner, 'new')
      resume()
      expect([await slow, await read(owner)], moment).toEqual([['old'], ['new']])
    }
  })

  test("sees another instance's change in a process that hears no notifications, and still answers there", async () => {
    const owner = await start()
    stopListening()
    onTestFinished(startListening)
    await changeUnseen(owner, 'new')
    expect(await read(owner)).toEqual(['old'])
    // All that an instance leaves behind when it forgets.
    await withTenant(
      owner.tenant,
      (db) => db.$executeRaw`SELECT terrace.renew_cache_stamps(${owner.tenant.id}::uuid, '{-1}')`,
    )
    expect(await read(owner)).toEqual(['new'])
  })

  test("cannot be emptied under another tenant's id", async () => {
    const [{ tenant }, other] = [await start(), await start()]
    await withTenant(
      other.tenant,
      (db) => db.$executeRaw`SELECT terrace.renew_cache_stamps(${tenant.id}::uuid, '{-1}')`,
    )
    expect(await sql('SELECT FROM terrace.cache_stamps WHERE tenant_id = $1', [tenant.id])).toEqual(
      [],
    )
  })

  test('serves a job inside and outside its units of work', async () => {
    const [owner, seen] = [await start(), []]
    await changeUnseen(owner, 'new')
    const job = tenantJob({
      name: 'test.cache',
      async run({ cache, read, write }) {
        const look = async () => [
          ...(await cache.remember('names', HOUR, () => read(readNames))),
          ...(await read((db) => cache.remember('names', HOUR, () => readNames(db)))),
          ...(await write(({ db }) => cache.remember('names', HOUR, () => readNames(db)))),
        ]
        seen.push(await look())
        await write(({ cache }) => cache.forget('names'))
        seen.push(await look())
      },
    })
    await job.run(null, owner.tenant.id)
    expect(seen).toEqual([
      ['old', 'old', 'new'],
      ['new', 'new', 'new'],
    ])
  })

  test('is emptied by a restore, and by a move that leaves its stamps behind', async () => {
    const owner = await start()
    const archive = await buffer((await exportArchive(owner)).content)
    await change(owner, 'new')
    valueOf(await moveTenant(owner, { isolation: 'schema' }))
    const moved = systemCaller(await fresh(owner.tenant))
    expect(await read(moved)).toEqual(['new'])
    valueOf(
      await restoreTenant(owner, () => Readable.from([archive]), { mayReplace: async () => true }),
    )
    expect(await read(moved)).toEqual(['old'])
  })
})
