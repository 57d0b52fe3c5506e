import { randomUUID } from 'node:crypto'
import fc from 'fast-check'
import { beforeAll, expect, vi } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { restoreTenant } from '@/lib/terrace/management/archives/restore-tenant'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { downtimeOf } from '@/lib/terrace/tenancy/downtime/downtime'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { toMigration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { added } from '@/tests/support/added-migrations'
import { codesOf, fresh, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { archiveOf, raw } from '@/tests/support/raw'
import { addNamed, addRow } from '@/tests/support/rows'
import { test } from '@/tests/support/stripe/provider-fixture'

// Tables that declare the data key, with every type, through every way in which rows travel.

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

setUpInstallation()

const KEY = "data_key uuid NOT NULL DEFAULT current_setting('app.data_key')::uuid"
const ID = `id uuid PRIMARY KEY DEFAULT gen_random_uuid(), ${KEY}, UNIQUE (data_key, id)`

let owner, older

beforeAll(async () => {
  owner = await makeOwner({ populate: addRow('Early') })
  older = await archiveOf(owner.tenant)
  const structure = `
    CREATE TYPE "Mood" AS ENUM ('calm', 'it''s odd');
    CREATE TABLE "Odd ""name""" (${ID}, t text, j jsonb, raw json, b bytea, f float8, n numeric, at timestamp, span interval,
      tags text[], moods "Mood"[], code char(3), big bigint, size int GENERATED ALWAYS AS (length(t)) STORED);
    CREATE TABLE teams (${ID}, lead_id uuid NOT NULL);
    CREATE TABLE staff (${ID}, team_id uuid NOT NULL, boss_id uuid,
      FOREIGN KEY (data_key, team_id) REFERENCES teams (data_key, id) ON DELETE RESTRICT,
      FOREIGN KEY (data_key, boss_id) REFERENCES staff (data_key, id) ON DELETE RESTRICT);
    ALTER TABLE teams ADD FOREIGN KEY (data_key, lead_id) REFERENCES staff (data_key, id);
    CREATE TABLE greetings (${ID}, text text)`
  added.push(
    toMigration(
      '90_models',
      structure,
      "INSERT INTO greetings (text) SELECT 'Hello ' || name FROM stored_files",
    ),
  )
  expect(await migrateTenants()).toEqual([{ slug: owner.tenant.slug, applied: ['90_models'] }])

  await withTenant(owner.tenant, async (db) => {
    const [team, boss] = [randomUUID(), randomUUID()]
    await db.$executeRaw`SET CONSTRAINTS ALL DEFERRED`
    await db.$executeRaw`INSERT INTO staff (team_id, boss_id) SELECT ${team}::uuid, ${boss}::uuid FROM generate_series(1, 3000)`
    await db.$executeRaw`INSERT INTO staff (id, team_id) VALUES (${boss}::uuid, ${team}::uuid)`
    await db.$executeRaw`INSERT INTO teams (id, lead_id) VALUES (${team}::uuid, ${boss}::uuid)`
    await db.$executeRawUnsafe(`INSERT INTO "Odd ""name""" (t, j, raw, b, f, n, at, span, tags, moods, code, big) VALUES
      ('', 'null', '{"a": 1,  "a": 2}', '\\x00ff', 'NaN', 0.10000000000000000000000000001, 'infinity', '1 mon -2 days', '{NULL,"","a,b"}', '{"it''s odd"}', 'a', 9223372036854775807),
      (NULL, NULL, NULL, NULL, 0.1, NULL, '2030-01-31 01:02:03.456789', NULL, '{}', NULL, NULL, NULL)`)
    for (const text of fc.sample(fc.string({ unit: 'binary' }), 50)) {
      await db.$executeRaw`INSERT INTO "Odd ""name""" (t) VALUES (${`${text.replaceAll('\0', '')}\n\r\u2028"\\`})`
    }
  })
})

const contentsOf = async (tenant) => ({
  odd: await raw(
    tenant,
    `SELECT (t, j, raw, b, f, n, at, span, tags, moods, code, big, size)::text AS row FROM "Odd ""name""" ORDER BY 1`,
  ),
  led: await raw(
    tenant,
    'SELECT count(*)::int FROM staff JOIN teams ON teams.id = team_id AND lead_id = boss_id',
  ),
})

test('any type, and tables that refer to each other, come through moves and archives unchanged', async () => {
  const before = await contentsOf(owner.tenant)
  expect(before.led).toEqual([{ count: 3000 }])
  for (const isolation of ['pooled', 'database', 'pooled']) {
    valueOf(await moveTenant(owner, { isolation }))
    expect(await contentsOf(await fresh(owner.tenant))).toEqual(before)
  }
  const copy = valueOf(
    await restoreTenant(owner, await archiveOf(owner.tenant), { as: 'copy', isolation: 'pooled' }),
  )
  expect(await contentsOf(copy)).toEqual(before)
})

test.each(isolations)(
  'an archive from before a migration is brought up to date at the %s level',
  async (isolation) => {
    const copy = valueOf(await restoreTenant(owner, older, { as: `old-${isolation}`, isolation }))
    expect(await raw(copy, 'SELECT text FROM greetings')).toEqual([{ text: 'Hello Early' }])
    expect(await examine()).toEqual([])
  },
)

test('an archive whose rows a newer migration rejects is refused, and says what to do', async () => {
  const check = "ALTER TABLE stored_files ADD CONSTRAINT late CHECK (name <> 'Early')"
  added.push(toMigration('99_late', check))
  const restored = await restoreTenant(owner, older, { as: 'rejected' }).finally(() => added.pop())
  expect(describeProblems(restored.problems)).toMatch(/^Nothing was restored.*99_late.*"late"/s)
  expect(await examine()).toEqual([])
})

test('the release before keeps serving a schema that is ahead, but does not move it or read its archive', async () => {
  const newer = await archiveOf(owner.tenant)
  added.pop()
  const tenant = await fresh(owner.tenant)

  expect(await downtimeOf(tenant)).toBeUndefined()
  expect(await migrateTenants()).toEqual([])
  valueOf(await addNamed({ ...owner, tenant }, 'Late'))
  expect(describeProblems((await moveTenant(owner, { isolation: 'schema' })).problems)).toMatch(
    /newer release/,
  )
  expect(codesOf(await restoreTenant(owner, newer, { as: 'newer' }))).toEqual([
    'archive.unknownMigration',
  ])
})
