import { buffer } from 'node:stream/consumers'
import { gunzipSync } from 'node:zlib'
import { beforeAll, expect, test, vi } from 'vitest'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { setMigrations } from '@/tests/support/added-migrations'
import { fresh, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { archiveOf, column, raw, tamper } from '@/tests/support/raw'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

setUpInstallation()

const history = [
  `CREATE TABLE people (id int PRIMARY KEY, name text);
   CREATE TABLE posts (author_id int, author text, is_hidden boolean);
   CREATE POLICY shown ON posts AS RESTRICTIVE USING (NOT is_hidden) WITH CHECK (author_id > 0);
   CREATE FUNCTION name_of(int) RETURNS text LANGUAGE sql AS 'SELECT name FROM people WHERE id = $1'`,
]

async function errorsOf(text) {
  await setMigrations(...history, text)
  const errors = (await migrateTenants()).flatMap(({ error }) => error ?? [])
  if (errors.length === 0) history.push(text)
  await setMigrations(...history)
  return errors
}

let owners
beforeAll(async () => {
  await setMigrations(...history)
  owners = [await makeOwner({ isolation: 'pooled' }), await makeOwner({ isolation: 'pooled' })]
  for (const { tenant } of owners)
    await raw(
      tenant,
      `INSERT INTO people VALUES (1, '${tenant.slug}')`,
      'INSERT INTO posts VALUES (1, NULL, false), (1, NULL, true)',
    )
})

test("a function that a block calls sees one pooled tenant at a time, and rows that the product's policy hides", async () => {
  const backfill = `
    CREATE FUNCTION fill() RETURNS int LANGUAGE sql AS 'UPDATE posts SET author = name_of(author_id) RETURNING 1';
    DO $$ DECLARE n int; BEGIN n := fill(); END $$`
  expect(await errorsOf(backfill)).toEqual([])
  for (const { tenant } of owners)
    expect(await column(tenant, 'SELECT author FROM posts')).toEqual([tenant.slug])
  expect((await tamper(owners[0].tenant, 'SELECT FROM @.posts WHERE author IS NULL')).rows).toEqual(
    [],
  )
})

test.each([
  'ALTER TABLE posts ALTER author TYPE varchar USING name_of(author_id)',
  'ALTER TABLE posts ADD editor text DEFAULT name_of(1)',
  'DO $$ BEGIN CREATE TABLE more (); UPDATE posts SET author = name_of(1); END $$',
])('would mix pooled tenants, and is refused: %s', async (text) => {
  expect(await errorsOf(text)).toEqual(Array(2).fill(expect.stringMatching(/uses rows at once/)))
})

test('a move keeps the rows that a changed policy hides', async () => {
  expect(await errorsOf('ALTER POLICY shown ON posts USING (is_hidden IS NOT TRUE)')).toEqual([])
  valueOf(await moveTenant(owners[0], { isolation: 'schema' }))
  expect((await tamper(await fresh(owners[0].tenant), 'SELECT FROM @.posts')).rows).toHaveLength(2)
})

test('an archive has no data key, even if a row has', async () => {
  const tenant = await fresh(owners[0].tenant)
  await raw(tenant, "UPDATE people SET name = current_setting('app.data_key')")
  const text = String(gunzipSync(await buffer((await archiveOf(tenant))())))
  expect(text).toContain('["1","00000000-')
  expect(text).not.toContain(tenant.placement.dataKey())
})
