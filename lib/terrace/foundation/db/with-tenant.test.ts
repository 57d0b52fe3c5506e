import { beforeAll, beforeEach, describe, expect, test, vi } from 'vitest'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addRow } from '@/tests/support/rows'
import { asOwner, mainShard } from './owner'
import { closeShards } from './tenant-pool'
import { withTenant } from './with-tenant'

process.env.DATABASE_POOL_SIZE = '2'
const { sql } = setUpInstallation()

let tenant
beforeAll(async () => ({ tenant } = await makeOwner()) && undefined)

const count = (name) =>
  withTenant(tenant, (db) => db.storedFile.count({ where: { name } }), { readOnly: true })

function gate() {
  let open
  const opened = new Promise((resolve) => (open = resolve))
  return { open, opened }
}

test('a unit that throws changes nothing', async () => {
  const work = async (db) => {
    await addRow('thrown')(db)
    throw new Error('stop')
  }
  await expect(withTenant(tenant, work)).rejects.toThrow('stop')
  expect(await count('thrown')).toBe(0)
})

test('a unit that swallows a failed statement does not pass for a success', async () => {
  const work = async (db) => {
    await addRow('swallowed')(db)
    await db.$queryRaw`SELECT 1 / 0`.catch(() => undefined)
  }
  await expect(withTenant(tenant, work)).rejects.toThrow(/rolled back/)
  expect(await count('swallowed')).toBe(0)
})

test('a read-only unit cannot write', async () => {
  await expect(withTenant(tenant, addRow('read'), { readOnly: true })).rejects.toThrow(/read-only/)
})

test('units cannot nest', async () => {
  await expect(withTenant(tenant, () => count('any'))).rejects.toThrow(/cannot nest/)
})

test('a client is useless after its unit', async () => {
  const { db } = await withTenant(tenant, async (db) => ({ db }))
  await expect(db.storedFile.count()).rejects.toThrow(/transaction/i)
})

test('a reader that swallows a failed statement does not pass for a success either', async () => {
  const work = (db) => db.$queryRaw`SELECT 1 / 0`.catch(() => undefined)
  await expect(withTenant(tenant, work, { readOnly: true })).rejects.toThrow(/rolled back/)
})

test('a query that is made in a unit and awaited in the next one fails', async () => {
  const { late } = await withTenant(tenant, async (db) => ({ late: db.storedFile.count() }))
  await expect(withTenant(tenant, async () => await late)).rejects.toThrow(/transaction/i)
})

test('units that start together each get their own tenant, also beside some that cannot start', async () => {
  const tenants = [(await makeOwner()).tenant, (await makeOwner()).tenant]
  const path = async (db) => (await db.$queryRaw`SELECT current_schema()::text AS name`)[0].name
  const units = Array.from({ length: 60 }, (_, n) => ({
    own: tenants[n % 2],
    options: n % 3 ? { readOnly: n % 5 > 0 } : { isolationLevel: 'Nonsense' },
  }))
  const answers = await Promise.all(
    units.map(({ own, options }) => withTenant(own, path, options).catch(() => 'refused')),
  )
  expect(answers).toEqual(units.map(({ own }, n) => (n % 3 ? own.placement.schema : 'refused')))
})

test('a freeze waits for a write in flight, and then refuses writes but not reads', async () => {
  const [written, finish] = [gate(), gate()]
  const inFlight = withTenant(tenant, async (db) => {
    await addRow('in flight')(db)
    written.open()
    await finish.opened
  })
  await written.opened

  const freeze = asOwner(mainShard, (owner) =>
    owner.query(`
      SELECT pg_advisory_xact_lock(hashtextextended('placement:${tenant.id}', 0));
      UPDATE terrace.placements SET frozen = true`),
  )
  const waiting = `SELECT FROM pg_locks l JOIN pg_database d ON d.oid = l.database
    WHERE NOT granted AND datname = current_database()`
  await vi.waitUntil(async () => (await sql(waiting)).length === 1, 10_000)
  const late = withTenant(tenant, addRow('late')).catch((error) => error)

  finish.open()
  await Promise.all([inFlight, freeze])

  expect(isUnavailable(await late)).toBe(true)
  expect([await count('in flight'), await count('late')]).toEqual([1, 0])
  await sql('UPDATE terrace.placements SET frozen = false')
})

test('a full pool is an outage, from which it recovers', async () => {
  const finish = gate()
  const holders = [1, 2].map(() => withTenant(tenant, () => finish.opened))
  expect(isUnavailable(await count('any').catch((error) => error))).toBe(true)
  finish.open()
  await Promise.all(holders)
  expect(await count('any')).toBe(0)
})

test('the cap on connections holds across shards', async () => {
  const tenants = [tenant]
  for (let i = 0; i < 3; i++) tenants.push((await makeOwner({ plan: 'enterprise' })).tenant)
  await Promise.all([...tenants, ...tenants].map((each) => withTenant(each, addRow('spread'))))

  const connections = `SELECT FROM pg_stat_activity
    WHERE usename = (SELECT 'terrace_' || id || '_tenant' FROM control.installation)`
  const open = async () => (await sql(connections)).length
  // Well before the pools would close their idle connections by themselves.
  await expect.poll(open, { timeout: 10_000 }).toBeLessThanOrEqual(2)
})

describe("a backend's cache of tables", () => {
  const backend = async (db) => (await db.$queryRaw`SELECT pg_backend_pid() AS pid`)[0].pid
  /** Counts as this many tables that the backend has loaded. */
  const naming = (count) => async (db) => {
    const names = Array.from({ length: count }, (_, n) => `FROM table_${n}`)
    await db.$executeRawUnsafe(`SELECT /* ${names.join(' ')} */`)
    return backend(db)
  }
  beforeEach(closeShards)

  test('is used again by the schema that filled it', async () => {
    const tenants = [tenant, (await makeOwner()).tenant]
    const [arrived, both] = [new Set(), gate()]
    const first = await Promise.all(
      tenants.map((each) =>
        withTenant(each, async (db) => {
          if (arrived.add(each).size === 2) both.open()
          await both.opened
          return backend(db)
        }),
      ),
    )
    expect(new Set(first).size).toBe(2)
    for (const n of [1, 0, 0, 1, 1, 0]) expect(await withTenant(tenants[n], backend)).toBe(first[n])
  })

  test('is not waited for while another tenant keeps it', async () => {
    const first = await withTenant(tenant, naming(200))
    const [began, finish] = [gate(), gate()]
    const held = withTenant((await makeOwner()).tenant, async (db) => {
      began.open(await backend(db))
      await finish.opened
    })
    expect(await began.opened).toBe(first)
    expect(await withTenant(tenant, backend)).not.toBe(first)
    finish.open()
    await held
  })

  test('ends with its connection when it is full', async () => {
    const first = await withTenant(tenant, naming(2900))
    expect(await withTenant(tenant, naming(3000))).toBe(first)
    expect(await withTenant(tenant, backend)).not.toBe(first)
  })
})

test('a connection that the server has ended is replaced', async () => {
  await withTenant(tenant, addRow('before'))
  const ended = withTenant(
    tenant,
    (db) => db.$executeRaw`SELECT pg_terminate_backend(pg_backend_pid())`,
  )
  expect(isUnavailable(await ended.catch((error) => error))).toBe(true)
  for (let n = 0; n < 3; n++) expect(await count('before')).toBe(1)
})
