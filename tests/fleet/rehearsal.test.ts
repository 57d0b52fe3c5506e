import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { text } from 'node:stream/consumers'
import { beforeAll, expect, onTestFinished, test, vi } from 'vitest'
import { asOwner, mainShard, withConnection } from '@/lib/terrace/foundation/db/owner'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { addShard } from '@/lib/terrace/management/console/shards'
import { examineShard } from '@/lib/terrace/management/doctor/examine-shard'
import { largestAndSample } from '@/lib/terrace/management/rehearsal/choose-tenants'
import { dropAbandonedCopies, findStandIns } from '@/lib/terrace/management/rehearsal/leftovers'
import { rehearse } from '@/lib/terrace/management/rehearsal/rehearse'
import { deleteTenant, purgeTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { readMigrations, toMigration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { added, setMigrations } from '@/tests/support/added-migrations'
import { bundled } from '@/tests/support/bundle'
import { addFarServer, unique } from '@/tests/support/database'
import { makeOwner, operate } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { raw } from '@/tests/support/raw'
import { allRowsIn } from '@/tests/support/rows'
import { startProxy } from '@/tests/support/tcp-proxy'

vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

const base = `
  CREATE TABLE lands (code text PRIMARY KEY); COMMENT ON TABLE lands IS '@shared';
  INSERT INTO lands VALUES ('NL');
  CREATE TYPE kind AS ENUM ('cat');
  CREATE TABLE pets (id serial PRIMARY KEY, name text, kind kind, land text REFERENCES lands)`
await setMigrations(base)
const { sql } = setUpInstallation()

const pets = {
  'schema-twins': "('Rex'), ('Rex')",
  'pooled-clean': "('Rex')",
  'pooled-null': '(NULL)',
  'pooled-twins': "('Tom'), ('Tom')",
  'database-null': '(NULL)',
  'schema-far': "('Rex'), ('Tom')",
}
const tenants = {}
let proxy

beforeAll(async () => {
  proxy = await startProxy((await addFarServer()).DATABASE_SERVER_FAR)
  process.env.DATABASE_SERVER_FAR = proxy.url
  await operate(addShard, { name: 'far', server: 'far', database: unique('far') })
  for (const [slug, values] of Object.entries(pets)) {
    const [isolation, trait] = slug.split('-')
    const shard = trait === 'far' ? 'far' : 'main'
    tenants[slug] = (await makeOwner({ slug, isolation, shard })).tenant
    await raw(tenants[slug], `INSERT INTO pets (name) VALUES ${values}`)
  }
  // As a seed would add it: no migration has this row.
  await sql("INSERT INTO terrace_shared.lands VALUES ('DE')")
  await raw(tenants['pooled-clean'], "UPDATE pets SET land = 'DE'")
  return proxy.close
})

const setPending = (script, data?) =>
  added.splice(1, Infinity, toMigration('91_test', script, data))
const rehearseOne = async (tenant) => (await rehearse({ tenant })).tenants[0]
const standIns = () => asOwner(mainShard, findStandIns)

const everything = async () => [
  await Promise.all(Object.values(tenants).map(allRowsIn)),
  await sql(`SELECT json_agg(t ORDER BY id) FROM control.tenants t
    UNION ALL SELECT json_agg(t) FROM control.tenant_migrations t
    UNION ALL SELECT json_agg(id) FROM control.audit_events
    UNION ALL SELECT json_agg(id) FROM graphile_worker.jobs
    UNION ALL SELECT json_agg(t) FROM terrace.outbox t
    UNION ALL SELECT json_agg(t) FROM terrace.settings t
    UNION ALL SELECT json_agg(t) FROM terrace.counters t
    UNION ALL SELECT json_agg(t) FROM terrace_shared.lands t
    UNION ALL SELECT json_agg(t) FROM pooled._migrations t
    UNION ALL SELECT json_agg(extname) FROM pg_extension
    UNION ALL SELECT json_agg(oid ORDER BY oid) FROM pg_class`),
]

test('it finds the duplicates and nulls at each level, and changes and sends nothing', async () => {
  setPending(
    `CREATE EXTENSION citext; ALTER TABLE lands ADD label citext; INSERT INTO lands VALUES ('FR');
     CREATE FUNCTION one() RETURNS int LANGUAGE sql RETURN 1;
     ALTER TYPE kind ADD VALUE 'dog'; UPDATE pets SET kind = 'dog', land = 'FR'; NOTIFY pets;
     CREATE UNIQUE INDEX CONCURRENTLY one_name ON pets (name);
     ALTER TABLE pets ALTER name SET NOT NULL`,
    "INSERT INTO pets (name) VALUES ('New')",
  )
  const before = await everything()
  const heard = []
  const rehearsal = await asOwner(mainShard, async (listener) => {
    await listener.on('notification', (each) => heard.push(each)).query('LISTEN pets')
    return rehearse({ concurrency: 1 }).finally(() => listener.query('SELECT'))
  })

  const duplicate = (detail) => ({
    outcome: 'fails',
    failure: { migration: '91_test', statement: { file: 'migration.sql', line: 4 }, detail },
  })
  const hasNull = {
    outcome: 'fails',
    failure: { statement: { line: 5 }, message: expect.stringMatching(/"name".* contains null/) },
  }
  expect(Object.fromEntries(rehearsal.tenants.map((each) => [each.slug, each]))).toMatchObject({
    'schema-twins': duplicate('Key (name)=(Rex) is duplicated.'),
    'pooled-twins': duplicate('Key (data_key, name)=(…, Tom) is duplicated.'),
    'pooled-null': hasNull,
    'database-null': hasNull,
    'pooled-clean': { outcome: 'passes', pending: ['91_test'] },
    'schema-far': { outcome: 'passes' },
  })
  expect(await everything()).toEqual(before)
  expect(heard).toEqual([])
  expect(await standIns()).toEqual([])
})

test("it reports what each lock blocks, blames data.sql, and shows a row's ids but not the key", async () => {
  const { id } = tenants['schema-far']
  setPending(
    `CREATE INDEX CONCURRENTLY by_name ON pets (name);
     CREATE INDEX by_size ON stored_files (size); ALTER TABLE file_chunks ADD note text`,
    `DO $$ BEGIN RAISE '${id} %', current_setting('app.data_key'); END $$`,
  )
  const { locks, failure } = await rehearseOne('schema-far')
  expect(locks).toMatchObject([
    { table: 'file_chunks', blocks: 'reads and writes' },
    { table: 'stored_files', blocks: 'writes' },
    { table: 'pets', blocks: 'no reads or writes' },
  ])
  expect(failure).toMatchObject({ statement: { file: 'data.sql', line: 1 }, message: `${id} …` })
})

test('by default it takes the largest tenants, and twenty others', async () => {
  const large = tenants['schema-far']
  const lost = { ...tenants['schema-twins'].placement, schema: 'missing' }
  const empty = Array.from({ length: 40 }, (_, id) => ({
    id: `${id}`,
    slug: `${id}`,
    placement: lost,
  }))
  const chosen = await largestAndSample([...empty, large], { concurrency: 1 })
  expect(chosen[0]).toBe(large)
  expect(new Set(chosen).size).toBe(25)
})

/** The command line, in a release that has this test's migrations. */
function startCli(...args) {
  const cwd = mkdtempSync(join(tmpdir(), 'release-'))
  for (const target of ['control', 'shard'])
    cpSync(`prisma/${target}`, join(cwd, 'prisma', target), { recursive: true })
  for (const migration of readMigrations('tenant')) {
    const folder = join(cwd, 'prisma/tenant/migrations', migration.name)
    mkdirSync(folder, { recursive: true })
    writeFileSync(join(folder, 'migration.sql'), migration.sql)
  }
  const command = [...bundled('cli/main.ts'), 'migrate', '--rehearse', ...args]
  const child = spawn(process.execPath, command, { cwd })
  onTestFinished(() => {
    child.kill('SIGKILL')
    rmSync(cwd, { recursive: true })
  })
  return { child, output: text(child.stdout), exit: once(child, 'exit') }
}

test('the command exits with 1, and names those that would fail and those on a dead server', async () => {
  setPending('CREATE UNIQUE INDEX one_name ON pets (name)')
  proxy.set('refusing')
  onTestFinished(() => proxy.set('open'))
  const { output, exit } = startCli('--all', '--concurrency', '2')
  expect((await output).split('\n').slice(-3, -1)).toEqual([
    'Could not be rehearsed: schema-far',
    'Would fail: schema-twins, pooled-twins',
  ])
  expect(await exit).toEqual([1, null])
})

test('it takes every tenant that is named', async () => {
  setPending('CREATE UNIQUE INDEX one_name ON pets (name)')
  const { output } = startCli('--tenant', 'schema-twins', '--tenant', 'pooled-twins')
  expect(await output).toContain('Would fail: schema-twins, pooled-twins')
  await expect(rehearse({ tenant: ['schema-twins', 'nobody'] })).rejects.toThrow(
    'no tenant "nobody"',
  )
})

async function startEndless(slug) {
  setPending('LOCK pets; SELECT pg_sleep(600)')
  const cli = startCli('--tenant', slug)
  const isAsleep =
    "SELECT FROM pg_stat_activity WHERE wait_event = 'PgSleep' AND datname = ANY ($1)"
  await vi.waitUntil(
    async () => (await sql(isAsleep, [(await standIns()).map(({ name }) => name)])).length,
    { timeout: 25_000 },
  )
  return cli
}

test('a live copy is walled off and left alone, and Ctrl-C removes it', async () => {
  const tenant = tenants['schema-twins']
  const { child, exit } = await startEndless(tenant.slug)
  await raw(tenant, "UPDATE pets SET land = 'NL'")
  await dropAbandonedCopies()
  expect(await asOwner(mainShard, (owner) => examineShard(owner, mainShard))).toEqual([])

  const [{ name }] = await standIns()
  const { url } = await tenantLogin({ ...mainShard, database: name })
  await withConnection(url, async (login) => {
    const { schema, dataKey } = tenant.placement
    await login.query("SELECT set_config('app.data_key', $1, false)", [dataKey()])
    await expect(login.query(`SELECT FROM ${schema}.stored_files`)).rejects.toThrow(
      /another tenant/,
    )
  })

  child.kill('SIGINT')
  expect(await exit).toEqual([130, null])
  expect(await standIns()).toEqual([])
})

test('doctor reports the copy of a rehearsal that was killed, and a purge removes it', async () => {
  const tenant = tenants['schema-twins']
  const { child } = await startEndless(tenant.slug)
  child.kill('SIGKILL')
  await vi.waitUntil(async () => !(await standIns())[0].isLive, { timeout: 10_000 })
  expect(await asOwner(mainShard, (owner) => examineShard(owner, mainShard))).toMatchObject([
    { kind: 'leftover', problem: expect.stringMatching(/left by a rehearsal/) },
  ])

  await deleteTenant(systemCaller(tenant))
  await purgeTenant(tenant.id, systemCaller(tenant))
  expect(await standIns()).toEqual([])
})

test('a tenant that is stuck half-way goes on from there, with rows that break a NOT VALID constraint', async () => {
  const slug = 'pooled-null'
  setPending(`
    ALTER TABLE pets ADD age int;
    ALTER TABLE pets ADD CONSTRAINT named CHECK (name IS NOT NULL) NOT VALID;
    CREATE INDEX CONCURRENTLY by_age ON pets (age);
    ALTER TABLE pets VALIDATE CONSTRAINT named`)
  const [{ error }] = await migrateTenants({ tenant: slug, skipTrial: true })
  const { outcome, failure } = await rehearseOne(slug)
  expect([outcome, failure.statement.line]).toEqual(['fails', 5])
  expect(error).toBe(`91_test: ${failure.message}`)
})
