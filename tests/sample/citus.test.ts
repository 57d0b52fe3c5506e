import { randomUUID } from 'node:crypto'
import { Readable } from 'node:stream'
import { buffer } from 'node:stream/consumers'
import { setTimeout as sleep } from 'node:timers/promises'
import { beforeAll, describe, expect, onTestFinished, vi } from 'vitest'
import { addSampleData } from '@/config/demo'
import { systemOperator } from '@/lib/access/operators'
import { restoreTenant } from '@/lib/archives/restore-tenant'
import { isUnavailable } from '@/lib/core/unavailable'
import { asOwner } from '@/lib/db/owner'
import { tenantLogin } from '@/lib/db/tenant-login'
import { withTenant } from '@/lib/db/with-tenant'
import { examine } from '@/lib/doctor/examine'
import { describeProblems } from '@/lib/i18n/translate'
import { createCustomer } from '@/lib/invoicing/customers'
import { createInvoice } from '@/lib/invoicing/draft-invoices'
import { getRevenue } from '@/lib/invoicing/get-revenue'
import { listInvoices } from '@/lib/invoicing/read-invoices'
import { sendInvoice } from '@/lib/invoicing/send-invoice'
import { addToOutbox, relayShard } from '@/lib/jobs/outbox'
import { migrateTenants } from '@/lib/migrations/migrate-tenants'
import { prepareShard } from '@/lib/migrations/prepare-shard'
import { toMigration } from '@/lib/migrations/read-migrations'
import { moveTenant } from '@/lib/moves/run-move'
import { exportTenant } from '@/lib/operator/manage-tenants'
import { addShard } from '@/lib/operator/shards'
import { schemaSize } from '@/lib/shards/schema-size'
import { deleteTenant, purgeTenant } from '@/lib/tenants/delete-tenant'
import { setFrozen } from '@/lib/tenants/placements'
import { digestRows, writeRows } from '@/lib/transfer/rows'
import { withRows } from '@/lib/transfer/with-rows'
import { query, unique } from '@/tests/support/database'
import { fresh, makeOwner, operate, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { test } from '@/tests/support/stripe/provider-fixture'
import { addCitusServer } from './citus'

const added = vi.hoisted(() => [])
vi.mock('@/lib/migrations/read-migrations', async (original) => {
  const actual = await original()
  return {
    ...actual,
    readMigrations: (target) => [
      ...actual.readMigrations(target),
      ...(target === 'tenant' ? added : []),
    ],
  }
})

const KEY = "data_key uuid NOT NULL DEFAULT current_setting('app.data_key')::uuid"
const ID = `id uuid PRIMARY KEY DEFAULT gen_random_uuid(), ${KEY}, UNIQUE (data_key, id)`

const raw = (tenant, text, options?) =>
  withTenant(tenant, (db) => db.$queryRawUnsafe(text), options)
const digestOf = async (tenant) => withRows((await fresh(tenant)).placement, 'read', digestRows)
const settle = (options?) =>
  makeOwner({ shard: 'citus', populate: (db) => addSampleData(db, 1), ...options })

async function archiveOf(tenant) {
  const bytes = await buffer((await operate(exportTenant, tenant)).content)
  return () => Readable.from([bytes])
}

describe.skipIf(!process.env.TEST_CITUS_URL)('on a Citus cluster', { timeout: 180_000 }, () => {
  const { sql } = setUpInstallation()
  let cluster, shard, login, refusal, a, b, pooled, older

  /** The workers that hold the tenant's rows, by their own account. */
  async function holdersOf({ placement }) {
    const holders = []
    for (const worker of cluster.workers) {
      const [{ found }] = await cluster.onWorker(
        worker,
        `SELECT count(*) > 0 AS found FROM citus_shards_on_worker
         WHERE "Schema" = $1 AND starts_with("Name", 'customers_')`,
        [placement.schema],
      )
      if (found) holders.push(worker)
    }
    return holders
  }

  beforeAll(async () => {
    cluster = await addCitusServer()
    shard = { name: 'citus', server: 'citus', database: cluster.database }
    login = (await tenantLogin(shard)).name
    return () => cluster.remove(login)
  })

  beforeAll(async () => {
    // Values must travel unchanged whatever a node's own settings are.
    await cluster.onEachNode(`ALTER DATABASE ${cluster.database} SET TimeZone = 'Asia/Tokyo'`)
    refusal = await addShard(systemOperator(), shard)
    await cluster.grantAuthInfo()
    await operate(addShard, shard)
    a = await settle()
    b = await settle()
    pooled = await settle({ isolation: 'pooled' })
    older = await archiveOf(a.tenant)
  })

  test('a shard whose workers turn the restricted login away is refused, with the reason', ({
    skip,
  }) => {
    skip(refusal.ok, 'These workers ask for no password')
    expect(describeProblems(refusal.problems)).toMatch(/cannot connect to .* pg_dist_authinfo/)
  })

  test("tenants' schemas are spread over the workers, and no others leave the coordinator", async () => {
    const holders = [await holdersOf(a.tenant), await holdersOf(b.tenant)]
    expect(holders.map(({ length }) => length)).toEqual([1, 1])
    expect(holders[0]).not.toEqual(holders[1])
    const schemas = await cluster.onCoordinator('SELECT schema_name::text FROM citus_schemas')
    expect(schemas.map(({ schema_name }) => schema_name).sort()).toEqual(
      [a, b].map(({ tenant }) => tenant.placement.schema).sort(),
    )
  })

  test('operations work, and their jobs reach the queue', async () => {
    for (const owner of [a, b, pooled]) {
      const customer = valueOf(await createCustomer(owner, { name: 'On a cluster' }))
      const lines = [{ description: 'Work', quantity: '2', unitPrice: '7' }]
      const form = { customerId: customer.id, dueOn: '2099-01-31', lines }
      const drafts = await Promise.all([1, 2, 3].map(() => createInvoice(owner, form)))
      const sent = await Promise.all(drafts.map((draft) => sendInvoice(owner, valueOf(draft))))
      expect(new Set(sent.map((each) => valueOf(each).number)).size).toBe(3)
      expect(valueOf(await listInvoices(owner, { status: 'SENT' })).data).not.toEqual([])
      valueOf(await getRevenue(owner))
    }
    await withTenant(a.tenant, (db) => addToOutbox(db, { name: 'from.citus' }, null))
    await relayShard(shard)
    expect(
      await sql("SELECT FROM graphile_worker.jobs WHERE task_identifier = 'from.citus'"),
    ).toHaveLength(1)
  })

  test('several tenants can sign up at once', async () => {
    for (const { tenant } of await Promise.all([1, 2, 3, 4].map(() => settle())))
      expect(await holdersOf(tenant)).toHaveLength(1)
  })

  test('a model with an enum can be updated, upserted and deleted', async () => {
    await withTenant(a.tenant, async (db) => {
      const { id: customerId } = await db.customer.findFirstOrThrow()
      const create = { id: randomUUID(), customerId, currency: 'EUR', total: 1, dueOn: new Date() }
      const where = { id: create.id }
      const upsert = () => db.invoice.upsert({ where, create, update: { status: 'PAID' } })
      const steps = [
        await upsert(),
        await upsert(),
        await db.invoice.update({ where, data: { status: 'SENT' } }),
        await db.invoice.delete({ where }),
      ]
      expect(steps.map(({ status }) => status)).toEqual(['DRAFT', 'PAID', 'SENT', 'SENT'])
    })
  })

  test('a unit rolls back whole, stays read-only if asked, and ends at its time-out', async () => {
    const failing = withTenant(a.tenant, async (db) => {
      await db.customer.create({ data: { name: 'Never' } })
      throw new Error('No')
    })
    await expect(failing).rejects.toThrow('No')
    expect(await raw(a.tenant, "SELECT id FROM customers WHERE name = 'Never'")).toEqual([])
    await expect(
      raw(a.tenant, "UPDATE customers SET name = 'x'", { readOnly: true }),
    ).rejects.toThrow(/read-only/)

    await expect(
      raw(a.tenant, 'SELECT pg_sleep(60)::text FROM customers', { timeout: 300 }),
    ).rejects.toThrow()
    const [worker] = await holdersOf(a.tenant)
    const sleepers = "SELECT FROM pg_stat_activity WHERE usename = $1 AND wait_event = 'PgSleep'"
    await vi.waitUntil(
      async () => (await cluster.onWorker(worker, sleepers, [login])).length === 0,
      5000,
    )
  })

  test("another tenant's rows are out of reach, on the same worker or not", async () => {
    const [neighbour, pooledNeighbour] = [await settle(), await settle({ isolation: 'pooled' })]
    for (const { tenant } of [b, neighbour, pooled]) {
      const theirs = `${tenant.placement.schema}.customers`
      expect(await raw(a.tenant, `SELECT id FROM ${theirs}`)).toEqual([])
      expect(await raw(a.tenant, `UPDATE ${theirs} SET name = 'x' RETURNING id`)).toEqual([])
    }
    await expect(
      raw(
        a.tenant,
        `INSERT INTO ${b.tenant.placement.schema}.customers (id, name) VALUES (gen_random_uuid(), 'x')`,
      ),
    ).rejects.toThrow(/row-level security/)
    expect(
      await raw(pooledNeighbour.tenant, "SELECT id FROM customers WHERE name = 'On a cluster'"),
    ).toEqual([])
  })

  test('the restricted login can see a data key on a worker, as the security page says', async () => {
    const { url } = await tenantLogin(shard)
    const seen = await withTenant(a.tenant, async (db) => {
      await db.customer.create({ data: { name: 'Seen' } })
      return query(
        url,
        "SELECT result FROM run_command_on_workers('SELECT json_agg(query) FROM pg_stat_activity')",
      )
    })
    expect(JSON.stringify(seen)).toContain(a.tenant.placement.dataKey())
  })

  test('a migration applies, with its data step, and one that fails leaves nothing', async () => {
    added.push(toMigration('90_models', 'CREATE TABLE unguarded (id uuid PRIMARY KEY)'))
    expect((await migrateTenants()).map(({ error }) => error)).not.toContain(undefined)
    added[0] = toMigration(
      '90_models',
      `CREATE TYPE mood AS ENUM ('calm', 'odd');
       ALTER TYPE invoice_status ADD VALUE 'VOID';
       ALTER TABLE customers ADD COLUMN mood mood NOT NULL DEFAULT 'calm', ADD COLUMN note text;
       UPDATE customers SET note = 'Filled; in';
       ALTER TABLE customers RENAME COLUMN note TO remark;
       CREATE TABLE teams (${ID}, lead_id uuid NOT NULL, moods mood[], span interval, at timestamptz DEFAULT now(),
         t text, j jsonb, raw json, b bytea, f float8, n numeric, tags text[], code char(3));
       CREATE TABLE staff (${ID}, team_id uuid NOT NULL,
         FOREIGN KEY (data_key, team_id) REFERENCES teams (data_key, id) ON DELETE RESTRICT);
       ALTER TABLE teams ADD CONSTRAINT lead FOREIGN KEY (data_key, lead_id) REFERENCES staff (data_key, id);
       CREATE TABLE greetings (${ID}, text text);
       CREATE VIEW names WITH (security_invoker = true) AS SELECT name FROM customers`,
      "INSERT INTO greetings (text) SELECT 'Hello ' || remark FROM customers",
    )
    added.push(
      toMigration('91_index', 'CREATE INDEX CONCURRENTLY by_mood ON customers (data_key, mood)'),
      toMigration(
        '92_enum',
        `CREATE TYPE mood_new AS ENUM ('odd', 'calm');
         ALTER TABLE customers ALTER COLUMN mood DROP DEFAULT;
         ALTER TABLE customers ALTER COLUMN mood TYPE mood_new USING (mood::text::mood_new);
         ALTER TABLE teams ALTER COLUMN moods TYPE mood_new[] USING (moods::text::mood_new[]);
         ALTER TYPE mood RENAME TO mood_old;
         ALTER TYPE mood_new RENAME TO mood;
         DROP TYPE mood_old;
         ALTER TABLE customers ALTER COLUMN mood SET DEFAULT 'calm'`,
      ),
    )
    expect((await migrateTenants()).filter(({ error }) => error)).toEqual([])

    for (const { tenant } of [a, b, pooled]) {
      const greetings = await raw(
        tenant,
        "SELECT id FROM greetings WHERE text = 'Hello Filled; in'",
      )
      expect(greetings).toHaveLength((await raw(tenant, 'SELECT name FROM names')).length)
      expect(greetings).not.toEqual([])
      expect(
        await raw(tenant, "UPDATE customers SET mood = 'odd' RETURNING mood::text"),
      ).toContainEqual({ mood: 'odd' })
      await raw(tenant, 'DELETE FROM teams RETURNING moods::text[]')
    }
    for (const relation of ['greetings', 'names'])
      expect(await raw(a.tenant, `SELECT 1 FROM ${b.tenant.placement.schema}.${relation}`)).toEqual(
        [],
      )
    expect(await examine()).toEqual([])
  })

  test('rows that refer to each other come through every level, on and off, unchanged', async () => {
    const owner = await settle({ shard: 'main' })
    const [team, lead] = [randomUUID(), randomUUID()]
    await withTenant(owner.tenant, async (db) => {
      await db.$executeRaw`SET CONSTRAINTS ALL DEFERRED`
      await db.$executeRaw`INSERT INTO staff (team_id) SELECT ${team}::uuid FROM generate_series(1, 3000)`
      await db.$executeRaw`INSERT INTO staff (id, team_id) VALUES (${lead}::uuid, ${team}::uuid)`
      await db.$executeRaw`INSERT INTO teams (id, lead_id, moods, span) VALUES (${team}::uuid, ${lead}::uuid, '{odd}', '1 mon -2 days')`
      await db.$executeRaw`UPDATE teams SET t = ${'"\\\n\u2028\'$1'}, j = 'null', raw = '{"a": 1,  "a": 2}', b = '\\x00ff',
        f = 0.1::float8 + 0.2, n = 0.10000000000000000000000000001, tags = '{NULL,"","a,b"}', code = 'a'`
    })
    const rowsOf = async (tenant) =>
      (await digestOf(tenant)).filter(({ table }) => table !== 'audit_events')
    const before = await rowsOf(owner.tenant)

    for (const [isolation, shard, holders] of [
      ['schema', 'citus', 1],
      ['pooled', 'citus', 0],
      ['database', 'citus', 0],
      ['schema', 'main', 0],
      ['schema', 'citus', 1],
    ]) {
      valueOf(await moveTenant(owner, { isolation, shard }))
      const moved = await fresh(owner.tenant)
      expect(moved.placement).toMatchObject({ isolation, shard: { server: shard } })
      expect(await holdersOf(moved)).toHaveLength(holders)
      expect(await rowsOf(moved)).toEqual(before)
    }
    const archive = await archiveOf(owner.tenant)
    const restored = valueOf(await restoreTenant(owner, archive, { mayReplace: async () => true }))
    expect(await rowsOf(restored)).toEqual(before)
    expect(await examine()).toEqual([])
  })

  test('a row that refers to nothing is refused for that reason', async () => {
    const loading = withRows(a.tenant.placement, 'write', (rows) => {
      const staff = rows.tables.find(({ name }) => name === 'staff')
      return writeRows(rows, staff, [JSON.stringify([randomUUID(), randomUUID()])])
    })
    await expect(loading).rejects.toMatchObject({ code: '23503' })
  })

  test('freezing waits for a write on a worker, and turns the next one away', async () => {
    let freezing
    await withTenant(a.tenant, async (db) => {
      await db.customer.create({ data: { name: 'In flight' } })
      freezing = setFrozen(a.tenant, true)
      expect(await Promise.race([freezing, sleep(500, 'waiting')])).toBe('waiting')
    })
    await freezing
    onTestFinished(() => setFrozen(a.tenant, false))
    expect(
      await raw(a.tenant, "SELECT id FROM customers WHERE name = 'In flight'", { readOnly: true }),
    ).toHaveLength(1)
    await expect(raw(a.tenant, 'DELETE FROM greetings')).rejects.toThrow(/frozen/)
  })

  /** Runs `work` while the tenant writes and reads, and checks that each write is kept once. */
  async function underLoad(stale, work) {
    const prefix = unique('write')
    const acknowledged = []
    const read = async () => {
      const where = { name: { startsWith: prefix } }
      const rows = await withTenant(stale, (db) => db.customer.findMany({ where }), {
        readOnly: true,
      })
      return rows.map(({ name }) => name).sort()
    }
    async function step() {
      const name = unique(prefix)
      await withTenant(stale, (db) => db.customer.create({ data: { name } })).then(
        () => acknowledged.push(name),
        (error) => (isUnavailable(error) ? undefined : Promise.reject(error)),
      )
      const expected = [...acknowledged]
      expect(await read()).toEqual(expect.arrayContaining(expected))
    }
    let isRunning = true
    const loops = [1, 2].map(async () => {
      while (isRunning) await step().then(() => sleep(30))
    })
    await Promise.all([...loops, work().finally(() => (isRunning = false))])
    const count = acknowledged.length
    await step()
    expect(acknowledged).toHaveLength(count + 1)
    expect(await read()).toEqual(acknowledged.sort())
  }

  test('a tenant that works on keeps each write once as it moves onto and off the cluster', async () => {
    const owner = await settle({ shard: 'main' })
    for (const shard of ['citus', 'main']) {
      await underLoad(await fresh(owner.tenant), async () =>
        valueOf(await moveTenant(owner, { shard })),
      )
      expect((await fresh(owner.tenant)).placement.shard.name).toBe(shard)
    }
  })

  test('an export reads one snapshot', async () => {
    await withRows(b.tenant.placement, 'read', async (rows) => {
      const before = await digestRows(rows)
      await withTenant(b.tenant, (db) => db.customer.create({ data: { name: 'Later' } }))
      expect(await digestRows(rows)).toEqual(before)
    })
  })

  test('an archive, even from before a migration, is restored onto the cluster and off it', async () => {
    const counts = async (tenant) =>
      (await digestOf(tenant)).map(({ table, count }) => [table, count])
    const archive = await archiveOf(b.tenant)
    for (const shard of ['citus', 'main']) {
      const copy = valueOf(await restoreTenant(b, archive, { as: unique('copy'), shard }))
      expect(await counts(copy)).toEqual(await counts(b.tenant))
    }
    const old = valueOf(await restoreTenant(a, older, { as: unique('old'), shard: 'citus' }))
    expect(await raw(old, 'SELECT id FROM greetings')).not.toEqual([])
    expect(await holdersOf(old)).toHaveLength(1)
  })

  test('a tenant works on, still guarded, while Citus moves its schema to another worker', async () => {
    const { schema } = b.tenant.placement
    for (const mode of ['force_logical', 'block_writes']) {
      const [from] = await holdersOf(b.tenant)
      const to = cluster.workers.find((worker) => worker !== from)
      const move = 'SELECT citus_schema_move($1, $2::text, $3::int, $4)'
      await underLoad(b.tenant, () =>
        cluster.onCoordinator(move, [schema, to.hostname, to.port, mode]),
      )
      await cluster.onCoordinator('CALL citus_cleanup_orphaned_resources()')
      expect(await holdersOf(b.tenant)).toEqual([to])
    }
    expect(await raw(a.tenant, `SELECT id FROM ${schema}.customers`)).toEqual([])
    await expect(
      raw(a.tenant, `INSERT INTO ${schema}.greetings (text) VALUES ('x')`),
    ).rejects.toThrow(/row-level security/)

    added.push(toMigration('93_after', 'ALTER TABLE greetings ADD COLUMN language text'))
    expect((await migrateTenants()).filter(({ error }) => error)).toEqual([])
    const archive = await archiveOf(b.tenant)
    valueOf(await restoreTenant(b, archive, { mayReplace: async () => true }))
    expect(await examine()).toEqual([])
  })

  test("a schema's size is that of its tables on the worker", async () => {
    const sizeOf = () => asOwner(shard, (sql) => schemaSize(sql, a.tenant.placement.schema))
    const before = await sizeOf()
    const data = Array.from({ length: 2000 }, () => ({ name: unique('many') }))
    await withTenant(a.tenant, (db) => db.customer.createMany({ data }))
    expect(await sizeOf()).toBeGreaterThan(before + 100_000)
  })

  test('doctor finds and mends a schema on the coordinator, and a guard that is gone', async () => {
    const { tenant } = await settle()
    const before = await digestOf(tenant)
    await cluster.onCoordinator('SELECT citus_schema_undistribute($1)', [tenant.placement.schema])
    await cluster.onCoordinator(`DROP POLICY tenant_rows ON ${a.tenant.placement.schema}.customers`)

    expect((await examine()).map(({ kind }) => kind)).toEqual(
      expect.arrayContaining(['placement', 'policy']),
    )
    expect(await examine({ fix: true })).toEqual([])
    expect(await holdersOf(tenant)).toHaveLength(1)
    expect(await digestOf(tenant)).toEqual(before)
    expect(await raw(a.tenant, 'SELECT id FROM customers')).not.toEqual([])
  })

  test('a login with too much power on one worker is noticed', async () => {
    const alter = (power) =>
      cluster.onWorker(
        cluster.workers[0],
        `SET citus.enable_ddl_propagation = off; ALTER ROLE ${login} ${power}`,
      )
    await alter('BYPASSRLS')
    onTestFinished(() => alter('NOBYPASSRLS'))
    await expect(prepareShard(shard)).rejects.toThrow(/can bypass row security on the worker/)
  })

  test('a cluster that would distribute every schema is refused', async () => {
    const alter = (change) => cluster.onEachNode(`ALTER DATABASE ${cluster.database} ${change}`)
    await alter('SET citus.enable_schema_based_sharding = on')
    onTestFinished(() => alter('RESET citus.enable_schema_based_sharding'))
    await expect(prepareShard(shard)).rejects.toThrow(/Turn citus.enable_schema_based_sharding off/)
  })

  test('a purge leaves nothing on any node', async () => {
    for (const owner of [a, pooled]) {
      valueOf(await deleteTenant(owner))
      await purgeTenant(owner.tenant.id, owner)
    }
    const lookUp = ['SELECT FROM pg_namespace WHERE nspname = $1', [a.tenant.placement.schema]]
    expect(await cluster.onCoordinator(...lookUp)).toEqual([])
    for (const worker of cluster.workers)
      expect(await cluster.onWorker(worker, ...lookUp)).toEqual([])
    expect(
      await cluster.onCoordinator('SELECT FROM pooled.customers WHERE data_key = $1', [
        pooled.tenant.placement.dataKey(),
      ]),
    ).toEqual([])
    expect(await examine()).toEqual([])
  })

  test('a new password for the restricted login reaches the workers', async () => {
    vi.stubEnv('DATABASE_TENANT_PASSWORD', "it's a \\ new one")
    onTestFinished(() => void vi.unstubAllEnvs())
    await prepareShard(shard)
    expect(await digestOf(b.tenant)).not.toEqual([])
  })
})
