import { expect, onTestFinished, test, vi } from 'vitest'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { setMigrations } from '@/tests/support/added-migrations'
import { asSuperuser } from '@/tests/support/database'
import { fresh, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { column, raw, tamper } from '@/tests/support/raw'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

const { sql } = setUpInstallation()

test('one that the server lacks, and one that needs a superuser, are named with their remedies', async () => {
  await setMigrations(
    'CREATE EXTENSION no_such_thing; CREATE EXTENSION citext; CREATE EXTENSION moddatetime',
  )
  await expect(makeOwner()).rejects.toThrow(
    /^The extension no_such_thing is not on the database server.*\n.*extension moddatetime .* Have a superuser run CREATE EXTENSION "moddatetime" in the database test-\w+, and try again.$/,
  )
  await expect(makeOwner({ isolation: 'database' })).rejects.toThrow(/in the database template1/)
})

test('vector works at every level once a superuser has installed it', async ({ skip }) => {
  if ((await sql("SELECT FROM pg_available_extensions WHERE name = 'vector'")).length === 0)
    skip('pgvector is not installed')
  const template = new URL('/template1', process.env.DATABASE_URL)
  for (const database of [undefined, template])
    await asSuperuser('CREATE EXTENSION vector', database)
  onTestFinished(() => asSuperuser('DROP EXTENSION vector', template))
  await setMigrations(`
    CREATE EXTENSION IF NOT EXISTS vector;
    CREATE TABLE points (id serial PRIMARY KEY, at vector(2));
    CREATE INDEX ON points USING hnsw (at vector_l2_ops)`)

  const owner = await makeOwner()
  await raw(owner.tenant, "INSERT INTO points (at) VALUES ('[0,0]'), ('[5,5]')")
  for (const isolation of ['pooled', 'database']) {
    valueOf(await moveTenant(owner, { isolation }))
    expect(
      await column(await fresh(owner.tenant), "SELECT id FROM points ORDER BY at <-> '[4,4]'"),
    ).toEqual([2, 1])
  }
})

test("one that lies in a tenant's schema is refused until the remedy is applied", async () => {
  await setMigrations()
  const { tenant } = await makeOwner()
  await tamper(tenant, 'CREATE EXTENSION hstore SCHEMA @')
  await setMigrations('CREATE EXTENSION IF NOT EXISTS hstore; CREATE TABLE things (facts hstore)')

  const remedy = 'ALTER EXTENSION "hstore" SET SCHEMA extensions'
  await expect(makeOwner()).rejects.toThrow(remedy)
  await asSuperuser(remedy)
  expect(await column((await makeOwner()).tenant, "SELECT 'a=>1'::hstore -> 'a'")).toEqual(['1'])
})

test('a unit of work has the path that migrations and moves have, wherever extensions lie', async () => {
  await setMigrations()
  const { tenant } = await makeOwner()
  await sql(`UPDATE terrace.settings SET extension_schemas = extension_schemas || '{"Of a host"}'`)

  const [{ path }] = await sql('SELECT terrace.search_path_of($1) AS path', [
    tenant.placement.schema,
  ])
  expect(path).toContain('"Of a host"')
  expect(await column(tenant, "SELECT current_setting('search_path')")).toEqual([path])
})
