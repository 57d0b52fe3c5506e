import { beforeAll, expect, test, vi } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { importRows, withSource } from '@/lib/terrace/tenancy/transfer/import-rows'
import { setMigrations } from '@/tests/support/added-migrations'
import { terrace } from '@/tests/support/cli'
import { createDatabase, query } from '@/tests/support/database'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { column } from '@/tests/support/raw'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

const { sql } = setUpInstallation()

const models = `
  CREATE EXTENSION citext SCHEMA public;
  CREATE TYPE "Role" AS ENUM ('USER', 'ADMIN');
  CREATE TABLE "Land" (code text PRIMARY KEY); COMMENT ON TABLE "Land" IS '@shared';
  CREATE TABLE "User" (id serial PRIMARY KEY, email citext UNIQUE, roles "Role"[], boss int REFERENCES "User",
    land text REFERENCES "Land", seen timestamptz DEFAULT now(), logins int DEFAULT 0);
  CREATE FUNCTION count_login() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN NEW.logins := NEW.logins + 1; RETURN NEW; END';
  CREATE TRIGGER count_login BEFORE INSERT ON "User" FOR EACH ROW EXECUTE FUNCTION count_login();
  INSERT INTO "Land" VALUES ('NL'); INSERT INTO "User" (email) VALUES ('root@example.com')`

async function oldDatabase(...scripts) {
  const url = await createDatabase()
  await query(
    url,
    ['SET search_path = public; CREATE TABLE _prisma_migrations (id text)', ...scripts].join(';'),
  )
  return url
}

const importFrom = (url, isolation, onRows?) =>
  withSource({ url: new URL(url), schema: 'public' }, async (source) => {
    let imported
    const load = async (tenant) => (imported = await importRows(tenant, source, { onRows }))
    return { ...(await makeOwner({ isolation, load })), imported }
  })

let old
beforeAll(async () => {
  await setMigrations(models)
  old = await oldDatabase(
    models,
    `INSERT INTO "User" (email, roles, land) SELECT n || '@example.com', '{ADMIN}', 'NL' FROM generate_series(1, 2500) n`,
    'UPDATE "User" SET boss = 2500; DELETE FROM "User" WHERE id = 2501',
  )
})

test.each(isolations)(
  'a database becomes a tenant at the %s level, and its counters go on',
  async (isolation) => {
    const onRows = vi.fn()
    const { tenant, imported } = await importFrom(old, isolation, onRows)
    expect(imported).toEqual({ tables: { User: 2500 }, shared: ['Land'] })
    expect(onRows).toHaveBeenLastCalledWith(2500, 2500)
    expect(
      await column(tenant, `SELECT count(*)::int FROM "User" WHERE logins = 1 AND boss = 2500`),
    ).toEqual([2500])
    expect(await column(tenant, 'INSERT INTO "User" DEFAULT VALUES RETURNING id')).toEqual([2502])
  },
)

test.each([
  [
    'ALTER TABLE "User" ADD nick text, DROP seen; CREATE TABLE extra (id int)',
    /column nick .*\n.*lacks the column seen.*\n.*table extra/,
  ],
  ['ALTER TABLE "User" ALTER seen TYPE date', /copy of User differs/],
  [
    `INSERT INTO "Land" VALUES ('XX'); UPDATE "User" SET land = 'XX'`,
    /shared table Land lacks 1 .* \(code\) = \["XX"\]/,
  ],
])('no tenant is left after %s', async (change, reason) => {
  const before = await sql('SELECT FROM control.tenants')
  await expect(importFrom(await oldDatabase(models, change), 'schema')).rejects.toThrow(reason)
  expect(await sql('SELECT FROM control.tenants')).toEqual(before)
})

test('the command reads the schema that the URL names, and never repeats a password', async () => {
  const url = await oldDatabase(`
    CREATE SCHEMA app;
    CREATE TABLE app.stored_files (id uuid, name text, type text, size int, purpose text, created_at timestamptz(3));
    INSERT INTO app.stored_files VALUES (gen_random_uuid(), 'a', '', 0, NULL, now())`)
  const run = (from) =>
    terrace([
      'tenant',
      'import',
      'older',
      '--from',
      from,
      '--name',
      'Older',
      '--owner',
      'ann@example.com',
    ])

  expect((await run(url)).json.error).toMatch(/no tables in a schema "public"/)
  for (const bad of [url.replace('postgresql', 'mysql'), url.replace('@', 'wrong@')]) {
    const { code, stdout, stderr } = await run(bad)
    expect(code).toBe(1)
    expect(stdout + stderr).not.toContain(new URL(url).password)
  }
  expect((await run(`${url}?schema=app`)).json).toMatchObject({
    slug: 'older',
    tables: { stored_files: 1 },
  })
})
