import fc from 'fast-check'
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { isDistributed } from '@/lib/terrace/foundation/db/citus'
import { asOwner, inTransaction, mainShard } from '@/lib/terrace/foundation/db/owner'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { applyChanges } from '@/lib/terrace/tenancy/transfer/apply-changes'
import { countRows } from '@/lib/terrace/tenancy/transfer/rows'
import { withRows } from '@/lib/terrace/tenancy/transfer/with-rows'
import { setMigrations } from '@/tests/support/added-migrations'
import { fresh, makeOwner, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { column } from '@/tests/support/raw'
import { TRACKING_LEFT } from '@/tests/support/rows'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

vi.mock('@/lib/terrace/tenancy/transfer/apply-changes', { spy: true })
vi.mock('@/lib/terrace/foundation/db/citus', { spy: true })

// Every kind of key and of foreign key action, with few enough values that writes meet.
beforeAll(() =>
  setMigrations(`
    CREATE TABLE teams (id int PRIMARY KEY, code text NOT NULL UNIQUE, note text, lead_id int);
    CREATE TABLE people (id int PRIMARY KEY, email text, note text,
      team_id int NOT NULL REFERENCES teams ON DELETE CASCADE ON UPDATE CASCADE,
      boss_id int REFERENCES people ON DELETE SET NULL ON UPDATE CASCADE);
    CREATE UNIQUE INDEX ON people (lower(email));
    ALTER TABLE teams ADD FOREIGN KEY (lead_id) REFERENCES people ON DELETE SET NULL ON UPDATE CASCADE;
    CREATE TABLE seats (code text REFERENCES teams (code) ON DELETE CASCADE ON UPDATE CASCADE,
      person_id int REFERENCES people ON DELETE CASCADE ON UPDATE CASCADE, note text, PRIMARY KEY (code, person_id));
    CREATE TABLE tasks (id serial PRIMARY KEY, person_id int REFERENCES people ON DELETE RESTRICT ON UPDATE RESTRICT);
    CREATE TABLE prices (amount numeric, day date, note text, PRIMARY KEY (amount, day)) PARTITION BY RANGE (day);
    CREATE TABLE old_prices PARTITION OF prices FOR VALUES FROM (MINVALUE) TO ('2030-01-04');
    CREATE TABLE new_prices PARTITION OF prices DEFAULT;
    CREATE TABLE "key less" (line text, person_id int REFERENCES people ON DELETE CASCADE ON UPDATE CASCADE);
    CREATE TABLE tags (name text COLLATE terrace.names PRIMARY KEY);
    CREATE TABLE uses (name text COLLATE "C" REFERENCES tags ON DELETE CASCADE)`),
)

const { sql } = setUpInstallation()

const TABLES = ['teams', 'people', 'seats', 'tasks', 'prices', 'key less', 'tags', 'uses']

const write = (tenant, ...statements) =>
  withTenant(tenant, async (db) => {
    for (const statement of statements) await db.$executeRawUnsafe(statement)
  })

const EVERY_ROW = `${TABLES.map((name) => `SELECT '${name}' || to_jsonb(t)::text AS row FROM "${name}" t`).join(' UNION ALL ')}
  UNION ALL SELECT 'next task ' || terrace.next_of('tasks_id_seq') ORDER BY 1`

const contentsOf = (tenant) =>
  withTenant(tenant, (db) => db.$queryRawUnsafe(EVERY_ROW), { readOnly: true })

const seeded = async (isolation) => {
  const owner = await makeOwner({ isolation })
  await write(
    owner.tenant,
    "INSERT INTO teams SELECT n, 'c' || n FROM generate_series(0, 5) n",
    "INSERT INTO people SELECT n, 'e' || n, '', n % 6, nullif(n / 2, n) FROM generate_series(0, 11) n",
    "INSERT INTO seats SELECT 'c' || n % 5, n FROM generate_series(0, 11) n",
    `INSERT INTO "key less" SELECT 'twice', n / 2 FROM generate_series(0, 11) n`,
    'INSERT INTO tags SELECT generate_series(0, 11)',
    'INSERT INTO uses SELECT name FROM tags',
  )
  return owner
}

const trade = (table, column, a, b, spare) =>
  [
    [a, spare],
    [b, a],
    [spare, b],
  ].map(([x, y]) => `UPDATE ${table} SET ${column} = ${y} WHERE ${column} = ${x}`)

/** Each takes two small numbers, and gives the statements of one transaction. */
const WRITES = [
  (a, b) => [`INSERT INTO teams VALUES (${a}, 'c${b}')`],
  (a, b) => [`INSERT INTO people VALUES (${a}, 'E${b}', '', ${b % 6})`],
  (a, b) => [`INSERT INTO people VALUES (${a + 12}, NULL, '', ${a % 6}, ${b})`],
  (a, b) => [`INSERT INTO seats VALUES ('c${a % 6}', ${b})`],
  (a) => [`INSERT INTO tasks (person_id) VALUES (${a})`],
  (a, b) => [
    "SET LOCAL DateStyle = 'SQL, DMY'",
    `INSERT INTO prices VALUES (${a % 3}.0, '2030-01-0${1 + (b % 6)}')`,
  ],
  (a, b) => [`INSERT INTO "key less" VALUES ('it''s "${a % 2}"', ${b})`],
  (a, b) => [`UPDATE teams SET note = '${b}', lead_id = ${b} WHERE id = ${a % 6}`],
  (a, b) => [`UPDATE people SET team_id = ${b % 6}, boss_id = ${b} WHERE id = ${a}`],
  (a, b) => [`UPDATE seats SET note = '${b}' WHERE person_id <= ${a}`],
  (a, b) => [`UPDATE people SET id = ${b + 6} WHERE id = ${a}`],
  (a, b) => [`UPDATE teams SET code = 'c${b}' WHERE id = ${a % 6}`],
  (a, b) => [
    `UPDATE prices SET amount = round(amount, ${b % 3}), day = day + ${b % 3} WHERE amount = ${a % 3}`,
  ],
  (a, b) => trade('teams', 'id', a % 6, b % 6, -1),
  (a, b) => trade('teams', 'code', `'c${a % 6}'`, `'c${b % 6}'`, "''"),
  (a, b) => trade('people', 'email', `'e${a}'`, `'e${b}'`, "''"),
  (a, b) => [
    `UPDATE people SET team_id = ${b % 6} WHERE team_id = ${a % 6} AND id % 2 = 0`,
    `DELETE FROM teams WHERE id = ${a % 6}`,
    `INSERT INTO teams VALUES (${a % 6}, 'c${a}')`,
  ],
  (a) => [`DELETE FROM tags WHERE name = '${a}'`],
  (a) => [`DELETE FROM tasks WHERE person_id = ${a}`, `DELETE FROM people WHERE id = ${a}`],
  (a) => [
    `DELETE FROM "key less" WHERE ctid = (SELECT ctid FROM "key less" WHERE person_id = ${a} LIMIT 1)`,
  ],
]

const small = fc.nat(11)
const writes = fc.array(
  fc.tuple(fc.constantFrom(...WRITES), small, small).map(([make, a, b]) => make(a, b)),
  { minLength: 150, maxLength: 150 },
)

/** The database may refuse a write as it would with no move: for a constraint, or a deadlock between writers. */
const isRefusal = (error) => /Code: `(23...|40P01)`/.test(error.message)

test('source and target are equal after random concurrent writes, between all levels', async () => {
  const neighbour = await seeded('pooled')
  const untouched = await contentsOf(neighbour.tenant)

  for (const [run, list] of fc.sample(writes, 3).entries()) {
    const levels = ['schema', 'pooled', 'database', 'schema']
    const owner = await seeded(levels[run])
    const before = await contentsOf(owner.tenant)
    const writeSome = async (count) => {
      for (const each of list.splice(0, count))
        await write(owner.tenant, ...each).catch((error) =>
          expect(isRefusal(error), error.message).toBe(true),
        )
    }
    // Two writers race with each step, and what they have written by its end is the next one's to find.
    let racing
    const race = async () => {
      await racing
      await writeSome(10)
      racing = Promise.all([writeSome(5), writeSome(5)])
    }
    let original
    const moved = await moveTenant(
      owner,
      { isolation: levels[run + 1] },
      {
        onBehind: race,
        async onStep(step) {
          if (step === 'freeze') await race().then(() => racing)
          else if (step === 'switch') original = await contentsOf(owner.tenant)
          else if (step !== 'clear') await race()
        },
      },
    )

    valueOf(moved)
    expect(original).not.toEqual(before)
    expect(await contentsOf(await fresh(owner.tenant))).toEqual(original)
  }
  expect(await contentsOf(neighbour.tenant)).toEqual(untouched)
  expect(await sql(TRACKING_LEFT)).toEqual([])
}, 120_000)

/** Runs `meanwhile` in each round of catching up, once the round has its snapshot. */
async function inEachRound(meanwhile) {
  const actual = await vi.importActual('@/lib/terrace/tenancy/transfer/apply-changes')
  vi.mocked(applyChanges).mockImplementation(async (...args) => {
    await meanwhile()
    await actual.applyChanges(...args)
  })
  onTestFinished(() => void vi.mocked(applyChanges).mockImplementation(actual.applyChanges))
}

const MARK = "UPDATE people SET note = note || '.'"
const marksIn = async (tenant) =>
  column(await fresh(tenant), 'SELECT DISTINCT length(note) FROM people')

test('writes that outrun the copy end the move, which says so and never stops them', async () => {
  const owner = await seeded('pooled')
  const realNow = performance.now.bind(performance)
  let rounds = 0
  const clock = vi.spyOn(performance, 'now').mockImplementation(() => realNow() + rounds * 5000)
  onTestFinished(() => clock.mockRestore())
  await inEachRound(() => write(owner.tenant, MARK).then(() => rounds++))
  const steps = []
  const moved = await moveTenant(
    owner,
    { isolation: 'schema' },
    { onStep: (step) => steps.push(step) },
  )

  expect(describeProblems(moved.problems)).toMatch(
    /faster than they could be copied: 12 changed rows/,
  )
  expect(steps).toEqual(['build', 'copy', 'verify', 'catchUp'])
  expect((await fresh(owner.tenant)).placement.isolation).toBe('pooled')
  expect(await marksIn(owner.tenant)).toEqual([rounds])
  expect(await sql(TRACKING_LEFT)).toEqual([])
})

test('a last round that is too large, or that hangs, lets writes go on and is tried again', async () => {
  const owner = await seeded('schema')
  const steps = []
  const freezes = () => steps.filter((step) => step === 'freeze').length
  const frozenRounds = []
  await inEachRound(async () => {
    if (steps.at(-1) !== 'freeze') return
    frozenRounds.push(freezes())
    // This write waits for the freeze, and the round waits for this write.
    if (freezes() === 2) await write(owner.tenant, MARK)
  })
  const onStep = async (step) => {
    steps.push(step)
    if (step === 'freeze' && freezes() === 1)
      await write(owner.tenant, 'INSERT INTO tasks SELECT generate_series(1, 1500)')
  }
  valueOf(await moveTenant(owner, { isolation: 'pooled' }, { onStep }))

  expect(frozenRounds).toEqual([2, 3])
  expect(await marksIn(owner.tenant)).toEqual([1])
  expect(await column(await fresh(owner.tenant), 'SELECT count(*)::int FROM tasks')).toEqual([1500])
})

test('pooled tenants that leave at once share the triggers, and a long write holds up the move and no other write', async () => {
  const [quick, slow] = [await seeded('pooled'), await seeded('pooled')]
  const steps = []
  let long, commit
  const onStep = async (step) => {
    steps.push(step)
    if (step !== 'verify') return
    valueOf(await moveTenant(quick, { isolation: 'schema' }))
    expect(await examine()).toEqual([])
    await new Promise((hasBegun) => {
      const work = async (db) => {
        await db.$executeRawUnsafe(MARK)
        await new Promise((resolve) => hasBegun((commit = resolve)))
      }
      long = withTenant(slow.tenant, work, { timeout: 60_000 })
    })
  }
  const moving = moveTenant(slow, { isolation: 'schema' }, { onStep })

  await vi.waitUntil(() => steps.filter((step) => step === 'freeze').length > 1, {
    timeout: 30_000,
  })
  await write(slow.tenant, 'INSERT INTO tasks DEFAULT VALUES')
  expect(steps).not.toContain('switch')
  commit()
  await long
  valueOf(await moving)
  expect(await marksIn(slow.tenant)).toEqual([1])
  expect(await sql(TRACKING_LEFT)).toEqual([])
})

test('a schema that can take no trigger is frozen for the whole copy', async () => {
  const owner = await seeded('schema')
  const before = await contentsOf(owner.tenant)
  vi.mocked(isDistributed).mockResolvedValue(true)
  onTestFinished(() => void vi.mocked(isDistributed).mockResolvedValue(false))
  let meanwhile
  const onRows = async () =>
    (meanwhile ??= await sql(
      `SELECT frozen::text FROM terrace.placements WHERE tenant_id = $1 UNION ALL ${TRACKING_LEFT}`,
      [owner.tenant.id],
    ))
  valueOf(await moveTenant(owner, { isolation: 'pooled' }, { onRows }))

  expect(meanwhile).toEqual([{ frozen: 'true' }])
  expect(await contentsOf(await fresh(owner.tenant))).toEqual(before)
})

test('a writer whose snapshot is older than a change of its placement begins again', async () => {
  const { tenant } = await seeded('pooled')
  let writing
  await asOwner(mainShard, (mover) =>
    inTransaction(mover, async () => {
      await mover.query('UPDATE terrace.placements SET frozen = false WHERE tenant_id = $1', [
        tenant.id,
      ])
      writing = withTenant(tenant, (db) => db.$executeRawUnsafe(MARK), {
        isolationLevel: 'Serializable',
      })
      const waiting =
        'SELECT FROM pg_stat_activity JOIN pg_locks USING (pid) WHERE NOT granted AND datname = current_database()'
      await vi.waitUntil(async () => (await sql(waiting)).length > 0, { timeout: 10_000 })
    }),
  )
  expect(await writing).toBe(12)
})

test('a pooled neighbour’s export does not keep the old rows of a tenant that has left', async () => {
  const [owner, neighbour] = [await seeded('pooled'), await seeded('pooled')]
  const teamsOf = async ({ placement }) =>
    withRows(placement, 'read', async ({ sql }) => (await sql.query('SELECT FROM teams')).rowCount)
  let moving
  await withRows(neighbour.tenant.placement, 'read', async (rows) => {
    await countRows(rows)
    moving = moveTenant(owner, { isolation: 'schema' })
    await vi.waitUntil(async () => (await teamsOf(owner.tenant)) === 0, {
      timeout: 30_000,
      interval: 200,
    })
  })
  valueOf(await moving)
  expect([await teamsOf(neighbour.tenant), await sql(TRACKING_LEFT)]).toEqual([6, []])
})
