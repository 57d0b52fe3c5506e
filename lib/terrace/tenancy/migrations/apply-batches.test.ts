import { randomBytes, randomUUID } from 'node:crypto'
import { expect, test } from 'vitest'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { describeSchema, onPath } from '@/lib/terrace/management/doctor/describe-schema'
import { cascadingTrigger, everywhere, materializedView } from '@/tests/isolation/leaks/migrations'
import { setUpInstallation } from '@/tests/support/installation'
import { readHistory } from './history'
import { findUnguarded } from './isolation/secure-schema'
import { openSite } from './isolation/site'
import { applyTenantMigrations, migrateSchema } from './migrate-schema'
import { readMigrations, toMigration } from './read-migrations'
import { selectIn } from './schema-objects'

const { sql } = setUpInstallation()

const key = randomUUID()
const newPlacement = () => ({
  shard: mainShard,
  schema: `t_${randomBytes(16).toString('hex')}`,
  isolation: 'schema',
  dataKey: () => key,
})

/** Their names descend, so only the history's times can keep them in order. */
const named = (...texts) =>
  texts.map((text, index) => toMigration(`${900 - index}_test`, ...[text].flat()))

/** A transaction and several round trips for each, as any connection that is not pipelined gets. */
const replay = (placement, migrations) =>
  asOwner(mainShard, (owner) => applyTenantMigrations(owner, placement, migrations))

const MORE_OF_THE_CATALOG = `
  SELECT concat_ws(' ', relname, relacl, relrowsecurity, reloptions, pg_get_viewdef(oid), obj_description(oid, 'pg_class')) AS text
  FROM pg_class WHERE oid IN (SELECT oid FROM relations)
  UNION ALL SELECT concat_ws(' ', relname, conname, contype, condeferrable, condeferred) FROM relations r JOIN pg_constraint ON conrelid = r.oid
  UNION ALL SELECT concat_ws(' ', tablename, policyname, permissive, qual, with_check) FROM pg_policies WHERE schemaname = $1
  UNION ALL SELECT concat_ws(' ', sequencename, last_value) FROM pg_sequences WHERE schemaname = $1
  UNION ALL SELECT concat_ws(' ', proname, proconfig) FROM objects JOIN pg_proc p ON p.oid = objid
  UNION ALL SELECT concat_ws(' ', nspacl, obj_description(oid, 'pg_namespace')) FROM pg_namespace WHERE nspname = $1`

/** All that a schema holds, without its name. Of the rows' times, only their order counts. */
function contentsOf(placement) {
  const { schema } = placement
  return asOwner(mainShard, async (owner) => {
    const site = await openSite(owner, placement)
    const catalog = await selectIn(owner, schema, MORE_OF_THE_CATALOG)
    const contents = {
      structure: [...(await describeSchema(site))].sort(),
      catalog: catalog.map(({ text }) => text).sort(),
      unguarded: await onPath(site, () => findUnguarded(site)),
      history: await readHistory(owner, schema),
      rows: await sql(
        `SELECT id, text, dense_rank() OVER (ORDER BY at) AS made, dense_rank() OVER (ORDER BY seen) AS seen
         FROM ${schema}.log ORDER BY id`,
      ),
    }
    return JSON.parse(JSON.stringify(contents).replaceAll(schema, '@'))
  })
}

const commitsIn = async ({ schema }) =>
  (await sql(`SELECT DISTINCT xmin::text FROM ${schema}._migrations`)).length

const LOG = 'CREATE TABLE log (id serial PRIMARY KEY, text text, at timestamptz DEFAULT now())'
const SEEN = 'ALTER TABLE log ADD seen timestamptz DEFAULT now()'
const note = (value) => `INSERT INTO log (text) VALUES (${value})`

test('a schema that is built in batches is the same as one that gets each migration alone', async () => {
  const migrations = [
    ...readMigrations('tenant'),
    ...named(
      everywhere,
      cascadingTrigger,
      materializedView,
      LOG,
      "CREATE TYPE mood AS ENUM ('calm'); ALTER TABLE log ADD mood mood",
      'CREATE INDEX CONCURRENTLY by_mood ON log (mood); DROP TABLE IF EXISTS missing',
      "ALTER INDEX by_mood RENAME TO moods; COMMENT ON TABLE log IS 'It''s a log' -- The end",
      note("'first'"),
      note("current_setting('app.data_key')"),
      SEEN,
      note("nextval('tickets')"),
      "ALTER TYPE mood ADD VALUE 'glad'",
      "ALTER TABLE log ALTER mood SET DEFAULT 'glad'",
      "ALTER TYPE mood ADD VALUE 'sad'; UPDATE log SET mood = 'sad'",
      "SET LOCAL work_mem = '7MB'",
      "SET timezone = 'Asia/Tokyo'",
      'CREATE TEMP TABLE spare (n int)',
      note(
        "concat(current_setting('work_mem'), current_setting('timezone'), to_regclass('spare'))",
      ),
      `CREATE FUNCTION count_pages() RETURNS trigger LANGUAGE plpgsql
         AS $$ BEGIN ${note('(SELECT count(*) FROM pages)')}; RETURN NULL; END $$;
       CREATE CONSTRAINT TRIGGER late AFTER INSERT ON folders INITIALLY DEFERRED
         FOR EACH ROW EXECUTE FUNCTION count_pages()`,
      'INSERT INTO folders VALUES (1)',
      'INSERT INTO pages VALUES (1)',
      `SET TRANSACTION ISOLATION LEVEL SERIALIZABLE; ${note("current_setting('transaction_isolation')")}`,
      'ALTER TABLE keyed DROP data_key',
      ['ALTER TABLE log ADD extra int', note("'only for tenants that exist'")],
      'CREATE TABLE early (); CREATE VIEW moody AS SELECT mood FROM log',
      'DROP TABLE early',
      'CREATE TABLE last ()',
    ),
  ]
  const [batched, replayed] = [newPlacement(), newPlacement()]
  await replay(replayed, migrations)
  expect(await migrateSchema(batched, migrations)).toEqual(migrations.map(({ name }) => name))

  const contents = await contentsOf(batched)
  expect(contents).toEqual(await contentsOf(replayed))
  expect(contents.unguarded).toEqual([])
  // These two shared one late in the history, so no batch before them fell back on the slow way.
  const [{ commits }] = await sql(
    `SELECT count(DISTINCT xmin::text)::int AS commits FROM ${batched.schema}._migrations WHERE name = ANY ($1)`,
    [migrations.slice(-3, -1).map(({ name }) => name)],
  )
  expect(commits).toBe(1)
})

test('a long history commits in parts, so that it cannot fill the lock table', async () => {
  const placement = newPlacement()
  await migrateSchema(
    placement,
    named(...Array.from({ length: 251 }, (_, n) => `CREATE TABLE t${n} ()`)),
  )
  expect(await commitsIn(placement)).toBe(4)
})

test.each([
  ['in a statement', 'ALTER TABLE missing ADD n int', /^898_test: relation "missing"/],
  [
    'at its commit',
    'CREATE TABLE twins (n int UNIQUE INITIALLY DEFERRED); INSERT INTO twins VALUES (1), (1)',
    /^898_test: duplicate key/,
  ],
])('a migration that fails %s is named, and no schema is left', async (_, text, message) => {
  const placement = newPlacement()
  const migrations = named(LOG, 'CREATE TABLE a ()', text, ...Array(5).fill('SELECT'))
  await expect(migrateSchema(placement, migrations)).rejects.toThrow(message)
  expect(await sql('SELECT FROM pg_namespace WHERE nspname = $1', [placement.schema])).toEqual([])
})

test('a build that is cut short leaves a closed schema, and a rerun finishes it', async () => {
  const crash =
    'SELECT pg_terminate_backend(pg_backend_pid()) WHERE NOT pg_try_advisory_xact_lock(7)'
  const migrations = named(LOG, note("'before'"), SEEN, 'CREATE TABLE a ()', crash, note("'after'"))
  const [batched, replayed] = [newPlacement(), newPlacement()]
  await asOwner(mainShard, async (holder) => {
    await holder.query('SELECT pg_advisory_lock(7)')
    await expect(migrateSchema(batched, migrations)).rejects.toThrow()
    await holder.query('SELECT pg_advisory_unlock(7)')
  })
  expect(await sql('SELECT nspacl FROM pg_namespace WHERE nspname = $1', [batched.schema])).toEqual(
    [{ nspacl: null }],
  )

  expect(await migrateSchema(batched, migrations)).toEqual(['897_test', '896_test', '895_test'])
  await replay(replayed, migrations)
  expect(await contentsOf(batched)).toEqual(await contentsOf(replayed))
})

test('a migration may set its isolation level, also as the first on its connection', async () => {
  const placement = newPlacement()
  const migrations = named(LOG, 'SET TRANSACTION ISOLATION LEVEL REPEATABLE READ')
  await migrateSchema(placement, migrations.slice(0, 1))
  expect(await migrateSchema(placement, migrations)).toEqual(['899_test'])
})
