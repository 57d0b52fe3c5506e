import { readFileSync } from 'node:fs'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { listCustomers } from '@/lib/invoicing/customers'
import { closeConnections } from '@/lib/terrace/foundation/db/close'
import { startListening } from '@/lib/terrace/foundation/db/invalidations'
import { mainShard } from '@/lib/terrace/foundation/db/owner'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { keyCaller } from '@/lib/terrace/identity/api-keys/key-caller'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { moveTenant } from '@/lib/terrace/management/moves/run-move'
import { rehearse } from '@/lib/terrace/management/rehearsal/rehearse'
import { migrateTenants, tenantsBehind } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { findTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { preparePlatform } from '@/lib/terrace/transport/runtime/startup-tasks'
import { restore } from '@/tests/support/archives'
import { query } from '@/tests/support/database'
import { makeOwner, valueOf } from '@/tests/support/factories'
import { column } from '@/tests/support/raw'
import { expectWhole, expectWritable } from './expect-released'
import { fixture, loadInstallation, released } from './load-installation'
import { readRows } from './read-state'

// The tests run in order, and each goes on from where the last left the installation.

const eachTenant = test.each(released.tenants)
const find = ({ slug }) => findTenant({ slug })
const readEveryone = () =>
  Promise.all(released.tenants.map(async (was) => readRows(await find(was), released.columns)))

beforeAll(async () => {
  process.env.DATABASE_URL = await loadInstallation()
})
afterAll(closeConnections)

test('the released tenants can be rehearsed while the control plane and the shards are behind', async () => {
  // As the running release would have set it.
  const { name, password } = await tenantLogin(mainShard)
  await query(process.env.DATABASE_URL, `ALTER ROLE "${name}" PASSWORD '${password}'`)
  const histories = () =>
    query(process.env.DATABASE_URL, 'TABLE control._migrations UNION ALL TABLE terrace._migrations')
  const before = await histories()

  const { tenants } = await rehearse({ concurrency: 1 })
  expect(tenants.map(({ outcome, failure }) => failure ?? outcome)).toEqual(
    released.tenants.map(() => 'passes'),
  )
  expect(await histories()).toEqual(before)
})

const OWN = "data_key = current_setting('app.data_key')::uuid"
const askPooled = (text) => query(process.env.DATABASE_URL, `SET search_path = pooled; ${text}`)

const addDrafts = `
  WITH wanted (currency, price, amount) AS (VALUES ('JPY', 333, 499.50), ('KWD', 0.33, 0.50)),
  drafts AS (
    INSERT INTO invoices (id, customer_id, currency, total, due_on)
    SELECT gen_random_uuid(), (SELECT id FROM customers LIMIT 1), currency, 2 * amount, now()
    FROM wanted RETURNING id, currency)
  INSERT INTO invoice_lines (id, invoice_id, position, description, quantity, unit_price, amount)
  SELECT gen_random_uuid(), id, position, 'Work', 1.5, price, amount
  FROM drafts JOIN wanted USING (currency), generate_series(0, 1) position RETURNING position`

test('every released tenant migrates', async () => {
  await preparePlatform()
  await startListening()
  // What a product could write by hand under that release.
  await askPooled(`
    CREATE VIEW own WITH (security_invoker = true) AS SELECT id, created_at FROM stored_files WHERE ${OWN};
    CREATE VIEW grouped WITH (security_invoker = true) AS SELECT f.name, count(position)
      FROM stored_files f LEFT JOIN file_chunks c ON c.file_id = f.id GROUP BY f.id;
    CREATE FUNCTION count_own() RETURNS bigint LANGUAGE sql AS $$ SELECT count(*) FROM stored_files WHERE ${OWN} $$;
    CREATE POLICY own ON stored_files AS RESTRICTIVE USING (${OWN})`)

  // Drafts as that release priced them, whatever their currency.
  for (const { slug } of released.tenants) await column(await find({ slug }), addDrafts)

  expect((await migrateTenants()).filter(({ error }) => error)).toEqual([])
  expect(await tenantsBehind(readMigrations('tenant'))).toEqual([])
})

eachTenant('the drafts of $slug are priced in their own decimals', async (was) => {
  const totals = await column(
    await find(was),
    "DELETE FROM invoices WHERE currency IN ('JPY', 'KWD') RETURNING total::text",
  )
  expect(totals.sort()).toEqual(['0.990', '1000'])
})

test('views, functions and policies that rely on the key or on an id still find pooled rows', async () => {
  const cedar = await findTenant({ slug: 'cedar' })
  for (const rows of ['stored_files', 'own', 'grouped'])
    expect(await column(cedar, `SELECT count(*) FROM ${rows}`), rows).toEqual([1n])
  expect(await column(cedar, 'SELECT count_own()')).toEqual([1n])
  await askPooled(
    'DROP VIEW own, grouped; DROP FUNCTION count_own; DROP POLICY own ON stored_files',
  )
})

test('doctor finds nothing in the migrated installation', async () => {
  expect(await examine()).toEqual([])
})

eachTenant('$slug has every row with its values, at the $isolation level', async (was) => {
  const tenant = await find(was)
  expect(tenant.placement.isolation).toBe(was.isolation)
  await expectWhole(tenant, was)
})

eachTenant('the API key of $slug still works, and no other does', async (was) => {
  const tenant = await find(was)
  const caller = await keyCaller(tenant, was.apiKey)
  expect(valueOf(await listCustomers(caller)).data).toEqual(was.answers.customers)
  for (const { apiKey } of released.tenants.filter((other) => other !== was))
    expect(await keyCaller(tenant, apiKey)).toBeUndefined()
})

test.each(isolations)('a new tenant at the %s level starts empty', async (isolation) => {
  expect(valueOf(await listCustomers(await makeOwner({ isolation }))).data).toEqual([])
})

eachTenant('operations write to $slug where the release left it', async (was) => {
  await expectWritable(await keyCaller(await find(was), was.apiKey), was)
})

eachTenant('$slug moves through every level and back to $isolation', async (was) => {
  const before = await readEveryone()
  const others = isolations.filter((isolation) => isolation !== was.isolation)
  for (const isolation of [...others, was.isolation]) {
    valueOf(await moveTenant(systemCaller(await find(was)), { isolation }))
    expect((await find(was)).placement.isolation).toBe(isolation)
    expect(await readEveryone()).toEqual(before)
  }
})

test('doctor finds nothing after the moves', async () => {
  expect(await examine()).toEqual([])
})

test('two copies with the same ids fit into the pooled schema that the release made', async () => {
  const { rows } = released.tenants.find(({ isolation }) => isolation === 'pooled')
  const archive = readFileSync(fixture('pooled.jsonl.gz'))
  for (const as of ['first-copy', 'second-copy']) {
    const copy = valueOf(await restore(archive, { as, isolation: 'pooled' }))
    expect(await readRows(copy, released.columns)).toEqual(rows)
  }
})
