import { beforeAll, expect, vi } from 'vitest'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, inTransaction, mainShard } from '@/lib/terrace/foundation/db/owner'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { addShard } from '@/lib/terrace/management/console/shards'
import { schemaLock } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { readMigrations, toMigration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { addFarServer, unique } from '@/tests/support/database'
import { runDoomed } from '@/tests/support/doomed'
import { fresh, makeOwner, operate } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addRow } from '@/tests/support/rows'
import { test } from '@/tests/support/stripe/provider-fixture'
import { startProxy } from '@/tests/support/tcp-proxy'

const { sql } = setUpInstallation()
const released = readMigrations('tenant')
let proxy, tenants

beforeAll(async () => {
  proxy = await startProxy((await addFarServer()).DATABASE_SERVER_FAR)
  process.env.DATABASE_SERVER_FAR = proxy.url
  await operate(addShard, { name: 'far', server: 'far', database: unique('far') })
  tenants = []
  for (const shard of ['main', 'far']) {
    for (const isolation of ['schema', 'pooled', 'pooled']) {
      tenants.push((await makeOwner({ shard, isolation, populate: addRow('A') })).tenant)
    }
  }
  return proxy.close
})

const namesOf = (tenant) => withTenant(tenant, (db) => db.$queryRaw`SELECT name FROM stored_files`)
const errorsOf = (outcomes) => outcomes.flatMap(({ error }) => error ?? [])

const stepwise = `
  UPDATE stored_files SET name = name || '1';
  -- CreateIndex
  CREATE INDEX CONCURRENTLY by_type ON stored_files (data_key, type);
  UPDATE stored_files SET name = name || '2'`
const migrations = [...released, toMigration('90_test', stepwise)]

test(
  'a migrator that is killed at each step applies every step once',
  { timeout: 120_000 },
  async () => {
    for (const fatal of [
      'advisory_lock',
      "'1'",
      'INSERT INTO.*_migrations',
      '^COMMIT',
      'CREATE INDEX',
      "'2'",
      'UPDATE.*tenants',
    ]) {
      expect(await runDoomed('migration', stepwise, fatal), fatal).toBe('SIGKILL')
    }
    const both = await Promise.all([migrateTenants({ migrations }), migrateTenants({ migrations })])

    expect(errorsOf(both.flat())).toEqual([])
    for (const tenant of tenants) expect(await namesOf(tenant)).toEqual([{ name: 'A12' }])
    expect(
      await sql(
        "SELECT indisvalid FROM pg_index JOIN pg_class ON oid = indexrelid WHERE relname = 'by_type'",
      ),
    ).toEqual(Array(2).fill({ indisvalid: true }))
    expect(await sql('SELECT FROM pooled._migrations')).toHaveLength(migrations.length)
  },
)

test('an unreachable shard fails its own tenants, and a rerun takes only those', async () => {
  migrations.push(
    toMigration(
      '91_test',
      '',
      'INSERT INTO stored_files (id, name, type, size) SELECT gen_random_uuid(), count(*), 0, 0 FROM stored_files',
    ),
  )
  proxy.set('refusing')
  expect(errorsOf(await migrateTenants({ migrations }))).toEqual(
    Array(3).fill(expect.stringMatching(/^Shard far cannot be used/)),
  )

  proxy.set('open')
  expect((await migrateTenants({ migrations })).map(({ slug }) => slug).sort()).toEqual(
    tenants
      .slice(3)
      .map(({ slug }) => slug)
      .sort(),
  )
  // Each tenant counted its own rows only, pooled or not.
  for (const tenant of tenants)
    expect(await namesOf(tenant)).toEqual([{ name: 'A12' }, { name: '1' }])
})

test('a busy table is tried again, and a tenant that signs up meanwhile is caught up', async () => {
  migrations.push(toMigration('92_test', 'ALTER TABLE stored_files ADD COLUMN label text'))
  const isWaiting = async () =>
    (
      await sql(
        'SELECT FROM pg_locks JOIN pg_database d ON d.oid = database WHERE NOT granted AND datname = current_database()',
      )
    ).length > 0
  let run, late
  await asOwner(mainShard, (reader) =>
    inTransaction(reader, async () => {
      await reader.query(`SELECT FROM ${tenants[0].placement.schema}.stored_files`)
      run = migrateTenants({ migrations })
      await vi.waitUntil(isWaiting, { timeout: 10_000 })
      // This read queues behind the migration, and returns only because that gives way.
      expect(await namesOf(tenants[0])).toHaveLength(2)
      late = (await makeOwner({ shard: 'main' })).tenant
    }),
  )
  expect(errorsOf(await run)).toEqual([])
  expect((await fresh(late)).schemaVersion).toBe(migrations.length)
})

test('an index that failed to build is built anew', async () => {
  const { schema } = tenants[0].placement
  migrations.push(
    toMigration(
      '93_test',
      'CREATE UNIQUE INDEX CONCURRENTLY one_label ON stored_files (data_key, label)',
    ),
  )
  await sql(`UPDATE ${schema}.stored_files SET label = '1'`)
  expect(errorsOf(await migrateTenants({ migrations }))).toEqual([
    expect.stringMatching(/could not create unique index/),
  ])

  await sql(`UPDATE ${schema}.stored_files SET label = NULL`)
  expect(errorsOf(await migrateTenants({ migrations }))).toEqual([])
  await expect(sql(`UPDATE ${schema}.stored_files SET label = '1'`)).rejects.toThrow(/one_label/)
})

test('a server whose schemas are locked holds up no other, once the canary has passed', async () => {
  migrations.push(toMigration('94_test', 'ALTER TABLE stored_files ADD COLUMN note text'))
  const [canary, blocked, , ...far] = tenants
  const isMigrated = async (tenant) => (await fresh(tenant)).schemaVersion === migrations.length
  let run
  await asOwner(mainShard, async (holder) => {
    await lockSession(holder, schemaLock(blocked.placement.schema))
    run = migrateTenants({ migrations, canary: 1, concurrency: 1 })
    for (const tenant of far) await vi.waitUntil(() => isMigrated(tenant), { timeout: 20_000 })
    expect(await isMigrated(blocked)).toBe(false)
  })
  const outcomes = await run
  expect(outcomes[0].slug).toBe(canary.slug)
  expect(errorsOf(outcomes)).toEqual([])
  expect(await isMigrated(blocked)).toBe(true)
})

test('a migration that names a schema is refused before any tenant is touched', async () => {
  const bad = toMigration('95_test', 'ALTER TABLE "other"."stored_files" ADD x int')
  await expect(migrateTenants({ migrations: [...migrations, bad] })).rejects.toThrow(
    /names a schema/,
  )
  expect(await sql('SELECT FROM control.tenants WHERE migration_error IS NOT NULL')).toEqual([])
})

test.each(['refusing', 'silent'])(
  'a server that is %s takes down its own tenants only',
  async (state) => {
    const [near, far] = [tenants[0], tenants[3]]
    await namesOf(far)
    proxy.set(state)
    const stuck = Array.from({ length: 30 }, () => namesOf(far).then(() => false, isUnavailable))

    expect(await namesOf(near)).toHaveLength(2)
    expect(await Promise.all(stuck)).toEqual(Array(30).fill(true))
    if (state === 'silent')
      await expect(namesOf(far)).rejects.toThrow('The database server far is down')
    proxy.set('open')
    await vi.waitFor(() => namesOf(far), { timeout: 15_000 })
  },
)
