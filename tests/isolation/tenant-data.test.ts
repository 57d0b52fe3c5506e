import { randomUUID } from 'node:crypto'
import { inspect } from 'node:util'
import { beforeAll, describe, expect, test } from 'vitest'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import { tagOf } from '@/lib/terrace/foundation/db/sql/hide-key'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { fresh, valueOf } from '@/tests/support/factories'
import { makeOwner } from '../support/factories'
import { setUpInstallation } from '../support/installation'
import { addRow, namesIn } from '../support/rows'

process.env.DATABASE_POOL_SIZE = '2'
setUpInstallation()

async function makeTenant(name, isolation, madeAs = isolation) {
  const owner = await makeOwner({ isolation: madeAs })
  const row = await withTenant(owner.tenant, addRow(name))
  valueOf(await moveTenant(owner, { isolation }))
  const tenant = await fresh(owner.tenant)
  return {
    ...tenant,
    row,
    table: `"${tenant.placement.schema}".stored_files`,
    run: (work, options?) => withTenant(tenant, work, options),
    raw: (sql, ...values) => withTenant(tenant, (db) => db.$queryRawUnsafe(sql, ...values)),
    names: () => namesIn(tenant),
  }
}

/** A gate refuses, and in another database the table does not exist. Both reveal as little as no rows do. */
const orAbsent = (query) =>
  query.catch((error) =>
    /another tenant|does not exist/.test(error.message) ? [] : Promise.reject(error),
  )

async function expectRawSqlIsolated(a, b) {
  const rows = await orAbsent(a.raw(`SELECT name FROM ${b.table}`))
  expect(rows).not.toContainEqual({ name: 'B' })
}

describe.each(['schema', 'database', 'pooled'])('two tenants at the %s level', (isolation) => {
  let a, b
  beforeAll(async () => {
    a = await makeTenant('A', isolation)
    b = await makeTenant('B', isolation, isolation === 'pooled' ? 'schema' : 'pooled') // It has moved here.
  })

  test('model queries see and change only their own rows', async () => {
    const where = { id: b.row.id }
    expect(await a.names()).toEqual(['A'])
    expect(await a.run((db) => db.storedFile.findUnique({ where }))).toBeNull()
    expect(await a.run((db) => db.storedFile.updateMany({ where, data: { name: 'X' } }))).toEqual({
      count: 0,
    })
    expect(await a.run((db) => db.storedFile.deleteMany({ where }))).toEqual({ count: 0 })
    expect(await b.names()).toEqual(['B'])
  })

  test("a row cannot point at the other's row", async () => {
    const data = { fileId: b.row.id, position: 0, bytes: Buffer.from('X') }
    await expect(a.run((db) => db.fileChunk.create({ data }))).rejects.toThrow(/foreign key/i)
  })

  test("raw SQL that names the other's schema reads and changes nothing", async () => {
    await expectRawSqlIsolated(a, b)
    const { id } = b.row
    expect(
      await orAbsent(a.raw(`UPDATE ${b.table} SET name = 'X' WHERE id = '${id}' RETURNING id`)),
    ).toEqual([])
    expect(await orAbsent(a.raw(`DELETE FROM ${b.table} WHERE id = '${id}' RETURNING id`))).toEqual(
      [],
    )
    await expect(a.raw(`TRUNCATE ${b.table} CASCADE`)).rejects.toThrow(
      /permission denied|does not exist/,
    )
    expect(await b.names()).toEqual(['B'])
  })

  test("a row cannot be planted under another key, or in the other's schema", async () => {
    const refused = /row-level security|another tenant|does not exist/
    const insert = `INSERT INTO ${b.table} (id, name, type, size, data_key) VALUES (gen_random_uuid(), 'X', '', 0, $1::uuid)`
    await expect(a.raw(insert, b.placement.dataKey())).rejects.toThrow(refused)
    if (isolation !== 'pooled')
      await expect(a.raw(insert, a.placement.dataKey())).rejects.toThrow(refused)
  })

  test("SQL that sets the other's public id as its key finds nothing", async () => {
    const rows = a.run(async (db) => {
      await db.$queryRaw`SELECT set_config('app.data_key', ${b.id}, true)`
      return db.$queryRaw`SELECT name FROM stored_files`
    })
    expect(await orAbsent(rows)).toEqual([])
  })

  test("SQL cannot find the other's data key", async () => {
    await Promise.all([b.names(), b.names()])
    const seen = await a.raw(`
      SELECT current_setting('app.' || 'data_key') AS text
      UNION ALL SELECT query FROM pg_stat_activity
      UNION ALL SELECT concat(qual, with_check) FROM pg_policies
      UNION ALL SELECT most_common_vals::text FROM pg_stats WHERE attname = 'data_key'`)
    expect(JSON.stringify(seen)).toContain(a.placement.dataKey())
    expect(JSON.stringify(seen)).not.toContain(b.placement.dataKey())
  })

  test.each(['SELECT FROM @ WHERE data_key < gen_random_uuid()', 'SELECT p FROM @ p'])(
    'nor compare it with guesses in the placements: %s',
    async (text) => {
      const guess = a.raw(`EXPLAIN ${text.replace('@', 'terrace.placements')}`)
      await expect(guess).rejects.toThrow(/permission denied/)
    },
  )

  // PostgreSQL gives the row in the way to this WHERE before it asks the policy.
  test("an insert does not collide with the other's row, and so cannot read it", async () => {
    let seen
    const insert = a.run(async (db) => {
      await db.$executeRaw`
        INSERT INTO stored_files AS f (id, name, type, size) VALUES (${b.row.id}::uuid, '', '', 0)
        ON CONFLICT (id) DO UPDATE SET size = 0 WHERE set_config('x.seen', f.name, true) IS NULL`
      seen = await db.$queryRaw`SELECT coalesce(current_setting('x.seen', true), '') AS name`
      throw new Error('undo')
    })
    await expect(insert).rejects.toThrow('undo')
    expect(seen).toEqual([{ name: '' }])
  })

  // A comparison runs before the policy, so with enough guesses SQL learns what a column holds.
  test("what the other's rows are marked with cannot be guessed at, or opens nothing", async () => {
    const guess = a.raw(`EXPLAIN SELECT FROM ${b.table} WHERE data_key < gen_random_uuid()`)
    if (isolation !== 'pooled')
      return expect(guess).rejects.toThrow(/another tenant|does not exist/)

    const [{ mark }] = await b.raw('SELECT data_key::text AS mark FROM stored_files')
    expect(await guess).not.toEqual([])
    expect(mark).toBe(tagOf(b.placement.dataKey()))
    const rows = await a.run(async (db) => {
      await db.$queryRaw`SELECT set_config('app.data_key', ${mark}, true)`
      return db.$queryRaw`SELECT name FROM stored_files`
    })
    expect(rows).toEqual([])
  })

  test('SQL that asks for the key finds its own rows by it', async () => {
    const text =
      "SELECT name FROM stored_files WHERE data_key = current_setting('app.data_key')::uuid"
    expect(await a.raw(text)).toEqual([{ name: 'A' }])
  })

  test.each([
    "SET app.copying = 'on'; COMMIT",
    ' end',
    '/* */ ROLLBACK AND CHAIN',
    'SELECT 1;ABORT',
  ])('SQL cannot leave its unit by %s', async (text) =>
    expect(a.raw(text)).rejects.toThrow(/cannot end a unit/),
  )

  test('findUnique calls made in one tick each get their own row', async () => {
    const find = (tenant, { id }) => tenant.run((db) => db.storedFile.findUnique({ where: { id } }))
    const found = await Promise.all([
      find(a, a.row),
      find(b, b.row),
      find(a, b.row),
      find(b, a.row),
    ])
    expect(found.map((row) => row?.name)).toEqual(['A', 'B', undefined, undefined])
  })

  test('nothing is left on a connection for the next tenant', async () => {
    const leave = async (db) => {
      await db.$executeRawUnsafe(
        `SELECT set_config('app.left', 'secret', false), pg_advisory_lock_shared(7)`,
      )
      await db.$executeRawUnsafe(`SET search_path = "${a.placement.schema}"`)
      await db.$executeRawUnsafe('DECLARE kept CURSOR WITH HOLD FOR SELECT name FROM stored_files')
      await db.$executeRawUnsafe('PREPARE kept AS SELECT 1')
      await db.$executeRawUnsafe('SELECT pg_sleep(0.05)') // So that both connections are used.
    }
    await Promise.all([a.run(leave), a.run(leave)])

    for (const tenant of [a, b]) {
      const left = await tenant.raw(`
        SELECT coalesce(current_setting('app.left', true), '') AS setting,
          (SELECT count(*)::int FROM pg_cursors WHERE name = 'kept') AS cursors,
          (SELECT count(*)::int FROM pg_prepared_statements WHERE name = 'kept') AS statements,
          (SELECT count(*)::int FROM pg_locks WHERE objid = 7 AND pid = pg_backend_pid()) AS locks`)
      expect(left).toEqual([{ setting: '', cursors: 0, statements: 0, locks: 0 }])
    }
    expect(await b.names()).toEqual(['B'])
  })

  test.each([
    'CREATE TEMP TABLE stored_files (name text)',
    'CREATE TABLE extra (name text)',
    'CREATE TABLE public.extra (name text)',
    'CREATE SCHEMA extra',
    'ALTER TABLE stored_files DISABLE ROW LEVEL SECURITY',
    'SET ROLE terrace',
    'SELECT * FROM terrace.outbox',
    'DELETE FROM terrace.placements',
    'SELECT * FROM _migrations',
    'SELECT * FROM control.accounts',
    'SELECT * FROM control.tenants',
    'SELECT * FROM graphile_worker.jobs',
    `SELECT graphile_worker.add_job('mail.code')`,
  ])('tenant SQL is refused: %s', async (sql) => {
    await expect(a.raw(sql)).rejects.toThrow(/permission denied|must be owner|does not exist/)
  })

  test('1,000 interleaved units over two connections never mix tenants', async () => {
    const units = Array.from({ length: 1000 }, (_, i) => i)
    const mixed = []
    async function client() {
      for (let i = units.pop(); i !== undefined; i = units.pop()) {
        const tenant = [a, b][(i * 7919) % 3 ? 0 : 1]
        const read = async (db) => {
          const rows =
            i % 2
              ? await db.storedFile.findMany()
              : await db.$queryRaw`SELECT name FROM stored_files`
          if (rows.map(({ name }) => name).join() !== tenant.row.name) mixed.push(i)
          if (i % 10 === 0) await db.$queryRaw`SELECT 1 / 0`
        }
        const outcome = tenant.run(read, { readOnly: i % 4 === 0 })
        await (i % 10 === 0 ? expect(outcome).rejects.toThrow(/division by zero/) : outcome)
      }
    }
    await Promise.all(Array.from({ length: 20 }, client))
    expect(mixed).toEqual([])
  })

  test('the data key is in no row, and in no printed tenant', () => {
    for (const shown of [JSON.stringify(a), inspect(a, { depth: null }), a.placement.schema]) {
      expect(shown.replaceAll('-', '')).not.toContain(a.placement.dataKey().replaceAll('-', ''))
    }
  })

  test('a wrong key is an outage, and not an empty tenant', async () => {
    const stale = { id: a.id, placement: { ...a.placement, dataKey: randomUUID } }
    await expect(withTenant(stale, (db) => db.storedFile.count())).rejects.toThrow(/missing/)
  })
})

test.each(['schema', 'pooled'])(
  'with the policy dropped, the check at the %s level fails',
  async (isolation) => {
    const [a, b] = [await makeTenant('A', isolation), await makeTenant('B', isolation)]
    await expectRawSqlIsolated(a, b)

    // Row security with no policy at all lets nobody in, so it has to go too.
    await asOwner(b.placement.shard, (sql) =>
      sql.query(
        `DROP POLICY tenant_rows ON ${b.table}; ALTER TABLE ${b.table} DISABLE ROW LEVEL SECURITY`,
      ),
    )
    await expect(expectRawSqlIsolated(a, b)).rejects.toThrow(/to not deep equally contain/)
  },
)
