import { beforeAll, expect, onTestFinished } from 'vitest'
import { capacity } from '@/config/tenancy/limits'
import { mainShard } from '@/lib/terrace/foundation/db/owner'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { asSuperuser } from '@/tests/support/database'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { test } from '@/tests/support/stripe/provider-fixture'
import { examine } from './examine'

const { sql } = setUpInstallation()
let tenant

beforeAll(async () => {
  for (const isolation of ['pooled', 'database', 'schema'])
    tenant = (await makeOwner({ isolation })).tenant
})

const run = async (text) =>
  asSuperuser(
    text
      .replaceAll('@', tenant.placement.schema)
      .replaceAll('%', (await tenantLogin(mainShard)).name),
  )

test.each([
  [
    'ALTER TABLE @.stored_files ADD label text',
    'drift',
    /column stored_files.label is in no migration/,
    'ALTER TABLE @.stored_files DROP label',
  ],
  [
    'ALTER TABLE @.stored_files ALTER name DROP NOT NULL',
    'drift',
    /should be text NOT NULL/,
    'ALTER TABLE @.stored_files ALTER name SET NOT NULL',
  ],
  [
    'CREATE POLICY open ON @.stored_files USING (true)',
    'policy',
    /widen access/,
    'DROP POLICY open ON @.stored_files',
  ],
  ['ALTER ROLE % BYPASSRLS', 'login', /bypass row security/, 'ALTER ROLE % NOBYPASSRLS'],
  [
    `CREATE SCHEMA t_${'0'.repeat(32)}`,
    'leftover',
    /belongs to no tenant/,
    `DROP SCHEMA t_${'0'.repeat(32)}`,
  ],
  [
    'GRANT SELECT (data_key) ON terrace.placements TO %',
    'login',
    /data_key/,
    'REVOKE SELECT (data_key) ON terrace.placements FROM %',
  ],
  ['DROP POLICY tenant_rows ON @.stored_files', 'policy', /table stored_files/, undefined],
  [
    'ALTER POLICY tenant_rows ON @.stored_files USING (true)',
    'policy',
    /table stored_files/,
    undefined,
  ],
  [
    'ALTER TABLE pooled.stored_files DISABLE ROW LEVEL SECURITY',
    'policy',
    /table stored_files/,
    undefined,
  ],
  ['GRANT TRUNCATE ON @.stored_files TO %', 'policy', /table stored_files/, undefined],
  [
    "UPDATE terrace.placements SET frozen = true WHERE schema_name = '@'",
    'placement',
    /frozen/,
    undefined,
  ],
])('finds %s', async (fault, kind, problem, undo) => {
  await run(fault)
  expect(await examine()).toMatchObject([{ kind, problem: expect.stringMatching(problem) }])
  if (undo) await run(undo)
  else {
    await examine({ fix: true })
    expect(await examine()).toEqual([])
  }
  expect(await sql("SELECT FROM pg_namespace WHERE nspname LIKE 'scratch%'")).toEqual([])
})

test('warns of a shard with too many tables, and says how many schemas it should hold', async () => {
  const before = { ...capacity }
  onTestFinished(() => void Object.assign(capacity, before))
  await makeOwner({ isolation: 'schema' })
  const { length: tables } = await sql("SELECT FROM pg_tables WHERE schemaname ~ '^t_'")

  capacity.tablesPerShard = tables
  expect(await examine()).toEqual([])
  capacity.tablesPerShard = tables - 1
  expect(await examine()).toMatchObject([
    {
      kind: 'capacity',
      where: 'shard main',
      problem: expect.stringContaining(`2 schemas have ${tables} tables`),
      mend: expect.stringContaining('shard set main --capacity 1'),
    },
  ])
})
