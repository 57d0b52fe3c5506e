import { beforeAll, describe, expect, test } from 'vitest'
import { closeConnections } from '@/lib/terrace/foundation/db/close'
import { mainShard } from '@/lib/terrace/foundation/db/owner'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { runStartupTasks } from '@/lib/terrace/transport/runtime/startup-tasks'
import { asSuperuser } from '@/tests/support/database'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { migrateSchema } from './migrate-schema'
import { migrateTenants } from './migrate-tenants'
import { readMigrations, toMigration } from './read-migrations'
import { missingSql } from './write-migration'

const { sql } = setUpInstallation()

const KEY = "data_key uuid NOT NULL DEFAULT current_setting('app.data_key')::uuid"
const released = readMigrations('tenant')
const plus = (...texts) => [...released, ...texts.map((text, i) => toMigration(`9${i}_test`, text))]

let tenants
beforeAll(async () => {
  tenants = []
  for (const isolation of ['schema', 'schema', 'database', 'pooled', 'pooled']) {
    tenants.push((await makeOwner({ isolation })).tenant)
  }
})

test.for(['control', 'tenant'])(
  'the %s migrations match the Prisma schema',
  async (target, { skip }) => {
    const missing = await missingSql(target).catch((error) =>
      /download|binaries\.prisma/i.test(error.message)
        ? skip("Prisma's engine is not installed")
        : Promise.reject(error),
    )
    expect(missing.trim()).toBe('')
  },
)

/** Hides a statement from the reader, so that only the catalog shows what it has done. */
const hidden = (text) => `DO $$ BEGIN EXECUTE $hidden$ ${text} $hidden$; END $$`

test.each([
  [
    'schema',
    hidden('CREATE FUNCTION peek() RETURNS int SECURITY DEFINER RETURN 1'),
    /peek must not be SECURITY DEFINER/,
  ],
  [
    'schema',
    hidden('CREATE RULE peek AS ON DELETE TO stored_files DO NOTHING'),
    /rule peek \(model StoredFile\)/,
  ],
  [
    'schema',
    hidden('CREATE TABLE notes (id uuid REFERENCES control.tenants)'),
    /notes_id_fkey .* leads out/,
  ],
  [
    'schema',
    "CREATE CONVERSION odd FOR 'LATIN1' TO 'UTF8' FROM iso8859_1_to_utf8",
    /odd is of a kind that cannot be guarded/,
  ],
  ['schema', 'CREATE POLICY open ON stored_files USING (true)', /would widen access/],
  [
    'schema',
    `CREATE TABLE notes (${KEY}, about uuid, FOREIGN KEY (data_key, about) REFERENCES stored_files (data_key, id) ON DELETE SET NULL)`,
    /would set data_key to null/,
  ],
  ['pooled', hidden('CREATE TABLE notes (id int)'), /notes .* has no data_key/],
  [
    'pooled',
    hidden(`CREATE TABLE notes (id text PRIMARY KEY, ${KEY})`),
    /notes_pkey .* would hold across tenants/,
  ],
  [
    'pooled',
    hidden('CREATE UNIQUE INDEX by_name ON stored_files (lower(name))'),
    /by_name .* would hold across tenants/,
  ],
  [
    'pooled',
    hidden(
      `CREATE TABLE notes (${KEY}, tag uuid, about uuid, FOREIGN KEY (tag, about) REFERENCES stored_files)`,
    ),
    /could point at another tenant/,
  ],
  [
    'pooled',
    'CREATE TABLE notes (n int GENERATED ALWAYS AS IDENTITY (START 5))',
    /would count across tenants/,
  ],
  [
    'pooled',
    'CREATE TABLE notes (n int); INSERT INTO notes SELECT * FROM file_chunks',
    /line 1: INSERT .* Name the columns/,
  ],
  ['pooled', 'TRUNCATE file_chunks', /line 1: TRUNCATE file_chunks/],
])('is refused at the %s level, with nothing changed: %s', async (isolation, text, reason) => {
  const { placement } = tenants.find((tenant) => tenant.placement.isolation === isolation)
  await expect(migrateSchema(placement, plus(text))).rejects.toThrow(reason)
  expect(await sql(`SELECT FROM "${placement.schema}"._migrations`)).toHaveLength(released.length)
})

describe('a new migration', () => {
  const migrations = plus(`
    CREATE TABLE notes (id uuid PRIMARY KEY DEFAULT gen_random_uuid(), ${KEY}, text text);
    CREATE VIEW all_notes WITH (security_invoker) AS SELECT text FROM notes`)
  const failures = (outcomes) => outcomes.filter(({ error }) => error).map(({ slug }) => slug)

  test('stops after a canary that fails', async () => {
    const [first] = tenants
    const outcomes = await migrateTenants({ migrations: plus('SELECT 1 / 0'), canary: 1 })
    expect(outcomes).toEqual([
      { slug: first.slug, applied: [], error: '90_test: division by zero' },
    ])
  })

  test("goes on past one tenant's failure, and a rerun does only what is left", async () => {
    const { slug, placement } = tenants[1]
    await sql(`CREATE TABLE "${placement.schema}".notes ()`)
    const both = await Promise.all([migrateTenants({ migrations }), migrateTenants({ migrations })])
    expect(both.map(failures)).toEqual([[slug], [slug]])
    expect(both.flat().flatMap(({ applied }) => applied)).toHaveLength(4)

    await sql(`DROP TABLE "${placement.schema}".notes`)
    expect(await migrateTenants({ migrations })).toEqual([{ slug, applied: ['90_test'] }])
    expect(await migrateTenants({ migrations })).toEqual([])
  })

  test('has its tables guarded and granted by the runner', async () => {
    for (const tenant of tenants) {
      const notes = await withTenant(tenant, async (db) => {
        await db.$executeRaw`INSERT INTO notes (text) VALUES (${tenant.slug})`
        return db.$queryRaw`SELECT text FROM all_notes`
      })
      expect(notes).toEqual([{ text: tenant.slug }])
    }
  })

  test('cannot be edited afterwards, though its line endings may change', async () => {
    await expect(migrateTenants({ migrations: plus('SELECT 1') })).rejects.toThrow(
      /90_test was edited/,
    )
    const onWindows = plus(migrations.at(-1).sql.replaceAll('\n', '\r\n'))
    expect(await migrateTenants({ migrations: onWindows })).toEqual([])
  })
})

test.each([
  ['ALTER ROLE % BYPASSRLS', 'ALTER ROLE % NOBYPASSRLS', /can bypass row security/],
  ['GRANT pg_read_all_data TO %', 'REVOKE pg_read_all_data FROM %', /is a member of another role/],
  [
    'GRANT USAGE ON SCHEMA control TO %',
    'REVOKE USAGE ON SCHEMA control FROM %',
    /can use the control schema/,
  ],
])('the app refuses to start after %s', async (grant, revoke, reason) => {
  const { name } = await tenantLogin(mainShard)
  await asSuperuser(grant.replace('%', name))
  await expect(runStartupTasks()).rejects.toThrow(reason)
  await asSuperuser(revoke.replace('%', name))
})

test("the restricted login's password follows its setting", async () => {
  await closeConnections()
  process.env.DATABASE_TENANT_PASSWORD = "it's 100% new"
  await runStartupTasks()
  expect(await withTenant(tenants[0], (db) => db.storedFile.count())).toBe(0)
})

test('a schema that has lost its history is not taken for a new one, and dropped', async () => {
  await sql('ALTER TABLE pooled._migrations RENAME TO lost')
  await expect(makeOwner({ isolation: 'pooled' })).rejects.toThrow(/already exists/)
  expect(await sql('SELECT FROM pooled.notes')).toHaveLength(2)
})
