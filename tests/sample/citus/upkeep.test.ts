import { beforeAll, expect, onTestFinished, vi } from 'vitest'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { deleteTenant, purgeTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { prepareShard } from '@/lib/terrace/tenancy/migrations/prepare-shard'
import { schemaSize } from '@/lib/terrace/tenancy/shards/schema-size'
import { unique } from '@/tests/support/database'
import { valueOf } from '@/tests/support/factories'
import { test } from '@/tests/support/stripe/provider-fixture'
import { digestOf, onCitus, raw, settle, setUpCluster } from './set-up'

onCitus('upkeep', () => {
  const cluster = setUpCluster()
  let a, b, pooled

  beforeAll(async () => {
    a = await settle()
    b = await settle()
    pooled = await settle({ isolation: 'pooled' })
  })

  test('a shard whose workers turn the restricted login away is refused, with the reason', ({
    skip,
  }) => {
    skip(cluster.refusal.ok, 'These workers ask for no password')
    expect(describeProblems(cluster.refusal.problems)).toMatch(
      /cannot connect to .* pg_dist_authinfo/,
    )
  })

  test("a schema's size is that of its tables on the worker", async () => {
    const sizeOf = () => asOwner(cluster.shard, (sql) => schemaSize(sql, a.tenant.placement.schema))
    const before = await sizeOf()
    const data = Array.from({ length: 2000 }, () => ({ name: unique('many') }))
    await withTenant(a.tenant, (db) => db.customer.createMany({ data }))
    expect(await sizeOf()).toBeGreaterThan(before + 100_000)
  })

  test('doctor finds and mends a schema on the coordinator, and a guard that is gone', async () => {
    const { tenant } = await settle()
    const before = await digestOf(tenant)
    await cluster.onCoordinator('SELECT citus_schema_undistribute($1)', [tenant.placement.schema])
    await cluster.onCoordinator(`DROP POLICY tenant_gate ON ${a.tenant.placement.schema}.customers`)

    expect((await examine()).map(({ kind }) => kind)).toEqual(
      expect.arrayContaining(['placement', 'policy']),
    )
    expect(await examine({ fix: true })).toEqual([])
    expect(await cluster.holdersOf(tenant)).toHaveLength(1)
    expect(await digestOf(tenant)).toEqual(before)
    expect(await raw(a.tenant, 'SELECT id FROM customers')).not.toEqual([])
  })

  test('a login with too much power on one worker is noticed', async () => {
    const alter = (power) =>
      cluster.onWorker(
        cluster.workers[0],
        `SET citus.enable_ddl_propagation = off; ALTER ROLE ${cluster.login} ${power}`,
      )
    await alter('BYPASSRLS')
    onTestFinished(() => alter('NOBYPASSRLS'))
    await expect(prepareShard(cluster.shard)).rejects.toThrow(
      /can bypass row security on the worker/,
    )
  })

  test('a cluster that would distribute every schema is refused', async () => {
    const alter = (change) => cluster.onEachNode(`ALTER DATABASE ${cluster.database} ${change}`)
    await alter('SET citus.enable_schema_based_sharding = on')
    onTestFinished(() => alter('RESET citus.enable_schema_based_sharding'))
    await expect(prepareShard(cluster.shard)).rejects.toThrow(
      /Turn citus.enable_schema_based_sharding off/,
    )
  })

  test('a purge leaves nothing on any node', async () => {
    for (const owner of [a, pooled]) {
      valueOf(await deleteTenant(owner))
      await purgeTenant(owner.tenant.id, owner)
    }
    const lookUp = ['SELECT FROM pg_namespace WHERE nspname = $1', [a.tenant.placement.schema]]
    expect(await cluster.onCoordinator(...lookUp)).toEqual([])
    for (const worker of cluster.workers)
      expect(await cluster.onWorker(worker, ...lookUp)).toEqual([])
    expect(
      await cluster.onCoordinator('SELECT FROM pooled.customers WHERE data_key = $1', [
        pooled.tenant.placement.dataKey(),
      ]),
    ).toEqual([])
    expect(await examine()).toEqual([])
  })

  test('a new password for the restricted login reaches the workers', async () => {
    vi.stubEnv('DATABASE_TENANT_PASSWORD', "it's a \\ new one")
    onTestFinished(() => void vi.unstubAllEnvs())
    await prepareShard(cluster.shard)
    expect(await digestOf(b.tenant)).not.toEqual([])
  })
})
