import { beforeAll, describe, expect, test, vi } from 'vitest'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { cascadingTrigger, everywhere, materializedView } from '@/tests/isolation/leaks/migrations'
import { setMigrations } from '@/tests/support/added-migrations'
import { fresh, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { archiveOf, column, raw } from '@/tests/support/raw'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

const errorsOf = (outcomes) => outcomes.flatMap(({ error }) => error ?? [])

describe('a history that was written for one schema', () => {
  const { sql } = setUpInstallation()
  const history = [
    `\\restrict abc
     SET statement_timeout = 0; SELECT pg_catalog.set_config('search_path', '', false);
     CREATE SCHEMA IF NOT EXISTS "public"; DROP TABLE IF EXISTS "public"."User";
     CREATE EXTENSION IF NOT EXISTS citext;
     CREATE TYPE "public"."Role" AS ENUM ('USER', 'public');
     CREATE TABLE "public"."User" (id int NOT NULL, email public.citext, role "public"."Role" DEFAULT 'public', boss int);
     ALTER TABLE public."User" OWNER TO someone;
     CREATE SEQUENCE public.user_id_seq OWNED BY public."User".id;
     ALTER TABLE ONLY public."User" ALTER id SET DEFAULT nextval('public.user_id_seq'::regclass), ADD PRIMARY KEY (id);
     INSERT INTO "public"."User" (id, email) VALUES (5, 'root@public.example.com');
     SELECT setval(pg_get_serial_sequence('"public"."User"', 'id'), max(id)) FROM "public"."User"`,
    `BEGIN; ALTER TYPE "Role" ADD VALUE 'ADMIN'; COMMIT;
     BEGIN; UPDATE "User" SET role = 'ADMIN'; COMMIT;
     ALTER TYPE "Role" ADD VALUE 'GUEST'; ALTER TABLE "User" ALTER role SET DEFAULT 'GUEST';
     DELETE FROM _prisma_migrations WHERE migration_name = 'old'`,
    `DO $$ BEGIN
       IF NOT EXISTS (SELECT 1 FROM pg_constraint WHERE conname = 'User_boss_fkey') THEN
         ALTER TABLE "User" ADD CONSTRAINT "User_boss_fkey" FOREIGN KEY (boss) REFERENCES "User" (id);
       END IF;
       IF NOT EXISTS (SELECT FROM pg_catalog.pg_type t JOIN pg_namespace n ON n.oid = t.typnamespace WHERE typname = 'Mood' AND n.nspname = 'public') THEN
         CREATE TYPE "Mood" AS ENUM ('calm');
       END IF;
       IF EXISTS (SELECT FROM information_schema.columns WHERE table_schema = 'public' AND column_name = 'email') THEN
         CREATE UNIQUE INDEX "User_email_key" ON public."User" (email);
       END IF;
     END $$;
     DO $$ DECLARE name text; BEGIN
       FOR name IN SELECT tablename FROM pg_tables WHERE tablename = 'User' LOOP
         EXECUTE format('ALTER TABLE public.%I ADD mood "Mood"', name);
       END LOOP;
     END $$`,
    `CREATE EXTENSION unaccent;
     CREATE FUNCTION public.plain(text) RETURNS text LANGUAGE sql IMMUTABLE AS $$ SELECT public.unaccent('public.unaccent', $1) $$;
     CREATE INDEX plain_email ON public."User" (public.plain(email::text));
     CREATE UNIQUE INDEX CONCURRENTLY one_mood ON "User" (mood);
     ALTER TABLE "User" ADD CONSTRAINT one_mood UNIQUE USING INDEX one_mood;
     CREATE TABLE public.zones (id int NOT NULL, name text); COMMENT ON TABLE public.zones IS '@shared';
     CREATE SEQUENCE public.zones_id_seq; ALTER SEQUENCE public.zones_id_seq OWNED BY public.zones.id;
     ALTER TABLE ONLY public.zones ALTER id SET DEFAULT nextval('public.zones_id_seq'::regclass);
     INSERT INTO public.zones (name) VALUES ('Zürich')`,
  ]

  test('gives every tenant the same schema and rows, old or new, and leaves the host alone', async () => {
    await sql(
      'CREATE EXTENSION citext SCHEMA public; CREATE TABLE public."User" (id int CONSTRAINT "User_boss_fkey" UNIQUE)',
    )
    const levels = ['schema', 'schema', 'pooled', 'pooled']
    const tenants = []
    await setMigrations()
    for (const isolation of levels) tenants.push((await makeOwner({ isolation })).tenant)
    await setMigrations(...history)
    expect(errorsOf(await migrateTenants())).toEqual([])
    for (const isolation of ['schema', 'database', 'pooled'])
      tenants.push((await makeOwner({ isolation })).tenant)

    for (const tenant of tenants) {
      await raw(
        tenant,
        `INSERT INTO "User" (email, boss, mood) VALUES ('ann@example.com', 5, 'calm')`,
      )
      expect(
        await column(tenant, `SELECT concat_ws(' ', id, email, role) FROM "User" ORDER BY id`),
      ).toEqual(['5 root@public.example.com ADMIN', '6 ann@example.com GUEST'])
      await expect(raw(tenant, 'UPDATE "User" SET boss = 9')).rejects.toThrow(/User_boss_fkey/)
      await expect(
        raw(tenant, `INSERT INTO "User" (email) VALUES ('ANN@example.com')`),
      ).rejects.toThrow(/User_email_key/)
      await expect(raw(tenant, `UPDATE "User" SET mood = 'calm'`)).rejects.toThrow(/one_mood/)
      expect(await column(tenant, 'SELECT id || plain(name) FROM zones')).toEqual(['1Zurich'])
    }
    expect(await sql('TABLE public."User"')).toEqual([])
    expect(await examine()).toEqual([])
  })

  test("a temporary table does not reach the next tenant's migration", async () => {
    await setMigrations(
      ...history,
      'CREATE TEMP TABLE ids AS SELECT id FROM "User"; DELETE FROM "User" WHERE id IN (SELECT max(id) FROM ids)',
    )
    const errors = errorsOf(await migrateTenants({ concurrency: 1 }))
    expect(errors).toEqual(
      Array(3).fill(
        expect.stringMatching(/pooled tenants.*\n94_test, line 1: CREATE TEMP TABLE ids/),
      ),
    )
  })
})

describe('what cannot be pooled', () => {
  const { sql } = setUpInstallation()
  const ownOnly = `${cascadingTrigger}; ${materializedView}`
  let own

  beforeAll(async () => {
    await setMigrations(everywhere, ownOnly)
    own = await makeOwner()
  })

  test('is named, all at once, and nothing is touched', async () => {
    const causes =
      /pooled tenants.*\nThe materialized view digest .* See 91_test, line 5: CREATE MATERIALIZED VIEW.*\nThe trigger mark \(table pages\) .* line 4: CREATE TRIGGER mark/
    await expect(makeOwner({ isolation: 'pooled' })).rejects.toThrow(causes)
    expect(describeProblems((await moveTenant(own, { isolation: 'pooled' })).problems)).toMatch(
      causes,
    )
    expect(await sql("SELECT FROM pg_namespace WHERE nspname = 'pooled'")).toEqual([])
    expect((await fresh(own.tenant)).placement.isolation).toBe('schema')
  })

  test('a materialized view is changed by migrations, and filled again after a move or restore', async () => {
    const change = `CREATE UNIQUE INDEX CONCURRENTLY one_text ON digest (text); CREATE VIEW loud AS SELECT upper(text) FROM digest`
    await setMigrations(everywhere, ownOnly, change)
    expect(errorsOf(await migrateTenants())).toEqual([])
    await raw(
      own.tenant,
      "INSERT INTO notes (text) VALUES ('a')",
      'REFRESH MATERIALIZED VIEW CONCURRENTLY digest',
    )
    valueOf(await moveTenant(own, { isolation: 'database' }))
    const copy = valueOf(await restoreTenant(own, await archiveOf(own.tenant), { as: 'copy' }))
    for (const tenant of [await fresh(own.tenant), copy])
      expect(await column(tenant, 'TABLE loud')).toEqual(['A'])
    expect(await examine()).toEqual([])
  })

  test('holds back only the pooled tenants, who can then move out and catch up', async () => {
    await setMigrations(everywhere)
    await sql("DELETE FROM control.tenant_migrations WHERE name > '90_test'")
    const pooled = await makeOwner({ isolation: 'pooled' })
    await raw(pooled.tenant, "INSERT INTO notes (text) VALUES ('kept')")
    await setMigrations(
      everywhere,
      `CREATE TABLE early (); CREATE INDEX CONCURRENTLY by_text ON notes (text);
       ${materializedView}; CREATE UNIQUE INDEX one_text ON digest (text)`,
    )
    expect(await migrateTenants({ slug: pooled.tenant.slug })).toMatchObject([
      { error: expect.stringMatching(/pooled tenants.*\nThe materialized view digest/) },
    ])
    expect(await sql("SELECT FROM pg_tables WHERE tablename = 'early'")).toEqual([])

    valueOf(await moveTenant(pooled, { isolation: 'schema' }))
    expect(await column(await fresh(pooled.tenant), 'TABLE digest')).toEqual(['kept'])
  })
})
