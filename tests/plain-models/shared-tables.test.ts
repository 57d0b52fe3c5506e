import { beforeAll, expect, test, vi } from 'vitest'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { preparePlatform } from '@/lib/terrace/transport/runtime/startup-tasks'
import { setMigrations } from '@/tests/support/added-migrations'
import { fresh, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { column, raw } from '@/tests/support/raw'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)
const seeded = vi.hoisted(() => ['DE'])
vi.mock('@/config/shared-data', () => ({
  seedSharedData: (db) =>
    db.$executeRaw`INSERT INTO lands SELECT unnest(${seeded}::text[]) ON CONFLICT DO NOTHING`,
}))

await setMigrations()
const { sql } = setUpInstallation()

const first = `
  CREATE TABLE lands (code text PRIMARY KEY); COMMENT ON TABLE lands IS '@shared';
  INSERT INTO lands VALUES ('NL');
  CREATE TABLE shops (land text REFERENCES lands)`
const codesIn = async ({ tenant }) =>
  column(await fresh(tenant), 'SELECT code FROM lands ORDER BY 1')

const owners = []
beforeAll(async () => {
  for (const isolation of ['schema', 'schema', 'pooled', 'database'])
    owners.push(await makeOwner({ isolation }))
})

test('a shard has one copy, filled by the migration and the seed', async () => {
  await setMigrations(first)
  expect((await migrateTenants()).flatMap(({ error }) => error ?? [])).toEqual([])
  for (const owner of owners) expect(await codesIn(owner)).toEqual(['DE', 'NL'])
  expect(await sql("SELECT FROM pg_class WHERE relname = 'lands'")).toHaveLength(1)
})

test('a changed seed reaches every shard at the next start', async () => {
  seeded.push('FR')
  await preparePlatform()
  for (const owner of owners) expect(await codesIn(owner)).toEqual(['DE', 'FR', 'NL'])
})

test('rows that refer to seeded ones move to a new database', async () => {
  const [owner] = owners
  await raw(owner.tenant, "INSERT INTO shops VALUES ('FR')")
  valueOf(await moveTenant(owner, { isolation: 'database' }))
  expect(
    await column(await fresh(owner.tenant), 'SELECT code FROM shops JOIN lands ON code = land'),
  ).toEqual(['FR'])
})

test('doctor finds a grant to write one, and takes it back', async () => {
  await sql('GRANT UPDATE (code) ON terrace_shared.lands TO PUBLIC')
  expect(await examine()).toMatchObject([
    { problem: expect.stringMatching(/shared table terrace_shared.lands/) },
  ])
  expect(await examine({ fix: true })).toEqual([])
})

test("a tenant's table cannot inherit from one, through which all would read its rows", async () => {
  await setMigrations(first, 'CREATE TABLE own_lands () INHERITS (lands)')
  const errors = (await migrateTenants()).map(({ error }) => error)
  expect(errors).toEqual(
    owners.map(() => expect.stringMatching(/own_lands inherits from a table outside/)),
  )
})
