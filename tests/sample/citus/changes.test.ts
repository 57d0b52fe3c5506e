import { randomUUID } from 'node:crypto'
import { beforeAll, expect, vi } from 'vitest'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { toMigration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { writeRows } from '@/lib/terrace/tenancy/transfer/rows'
import { withRows } from '@/lib/terrace/tenancy/transfer/with-rows'
import { added } from '@/tests/support/added-migrations'
import { unique } from '@/tests/support/database'
import { fresh, valueOf } from '@/tests/support/factories'
import { archiveOf } from '@/tests/support/raw'
import { test } from '@/tests/support/stripe/provider-fixture'
import { digestOf, onCitus, raw, settle, setUpCluster } from './set-up'
import { underLoad } from './under-load'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

const KEY = "data_key uuid NOT NULL DEFAULT current_setting('app.data_key')::uuid"
const ID = `id uuid PRIMARY KEY DEFAULT gen_random_uuid(), ${KEY}, UNIQUE (data_key, id)`

// The first test's migrations make the tables that the others move.
onCitus('migrations, moves and archives', () => {
  const cluster = setUpCluster()
  let a, b, pooled, older

  beforeAll(async () => {
    a = await settle()
    b = await settle()
    pooled = await settle({ isolation: 'pooled' })
    older = await archiveOf(a.tenant)
  })

  test('a migration applies, with its data step, and one that fails leaves nothing', async () => {
    added.push(
      toMigration('90_models', 'CREATE POLICY few ON customers AS RESTRICTIVE USING (true)'),
    )
    expect((await migrateTenants()).map(({ error }) => error)).not.toContain(undefined)
    added[0] = toMigration(
      '90_models',
      `CREATE TYPE mood AS ENUM ('calm', 'odd');
       ALTER TYPE invoice_status ADD VALUE 'DISPUTED';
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
    const theirs = (name) => raw(a.tenant, `SELECT 1 FROM ${b.tenant.placement.schema}.${name}`)
    expect(await theirs('greetings')).toEqual([])
    await expect(theirs('names')).rejects.toThrow(/another tenant/)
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
      expect(await cluster.holdersOf(moved)).toHaveLength(holders)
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

  test('a tenant that works on keeps each write once as it moves onto and off the cluster', async () => {
    const owner = await settle({ shard: 'main' })
    for (const shard of ['citus', 'main']) {
      await underLoad(await fresh(owner.tenant), async () =>
        valueOf(await moveTenant(owner, { shard })),
      )
      expect((await fresh(owner.tenant)).placement.shard.name).toBe(shard)
    }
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
    expect(await cluster.holdersOf(old)).toHaveLength(1)
  })

  test('a tenant works on, still guarded, while Citus moves its schema to another worker', async () => {
    const { schema } = b.tenant.placement
    for (const mode of ['force_logical', 'block_writes']) {
      const [from] = await cluster.holdersOf(b.tenant)
      const to = cluster.workers.find((worker) => worker !== from)
      const move = 'SELECT citus_schema_move($1, $2::text, $3::int, $4)'
      await underLoad(b.tenant, () =>
        cluster.onCoordinator(move, [schema, to.hostname, to.port, mode]),
      )
      await cluster.onCoordinator('CALL citus_cleanup_orphaned_resources()')
      expect(await cluster.holdersOf(b.tenant)).toEqual([to])
    }
    await expect(raw(a.tenant, `SELECT id FROM ${schema}.customers`)).rejects.toThrow(
      /another tenant/,
    )
    await expect(
      raw(a.tenant, `INSERT INTO ${schema}.greetings (text) VALUES ('x')`),
    ).rejects.toThrow(/row-level security/)

    added.push(toMigration('93_after', 'ALTER TABLE greetings ADD COLUMN language text'))
    expect((await migrateTenants()).filter(({ error }) => error)).toEqual([])
    const archive = await archiveOf(b.tenant)
    valueOf(await restoreTenant(b, archive, { mayReplace: async () => true }))
    expect(await examine()).toEqual([])
  })
})
