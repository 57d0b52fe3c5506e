import { beforeAll, describe } from 'vitest'
import { addSampleData } from '@/config/demo'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { addShard } from '@/lib/terrace/management/console/shards'
import { digestRows } from '@/lib/terrace/tenancy/transfer/digests'
import { withRows } from '@/lib/terrace/tenancy/transfer/with-rows'
import { fresh, makeOwner, operate } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addCitusServer } from './server'

export const raw = (tenant, text, options?) =>
  withTenant(tenant, (db) => db.$queryRawUnsafe(text), options)
export const digestOf = async (tenant) =>
  withRows((await fresh(tenant)).placement, 'read', digestRows)
export const settle = (options?) =>
  makeOwner({ shard: 'citus', populate: (db) => addSampleData(db, 1), ...options })

export const onCitus = (name, tests) =>
  describe.skipIf(!process.env.TEST_CITUS_URL)(`on Citus: ${name}`, { timeout: 180_000 }, tests)

/** An installation with the cluster as its shard `citus`. */
export function setUpCluster() {
  const cluster = { sql: setUpInstallation().sql, holdersOf }

  /** The workers that hold the tenant's rows, by their own account. */
  async function holdersOf({ placement }) {
    const holders = []
    for (const worker of cluster.workers) {
      const [{ found }] = await cluster.onWorker(
        worker,
        `SELECT count(*) > 0 AS found FROM citus_shards_on_worker
         WHERE "Schema" = $1 AND starts_with("Name", 'customers_')`,
        [placement.schema],
      )
      if (found) holders.push(worker)
    }
    return holders
  }

  beforeAll(async () => {
    Object.assign(cluster, await addCitusServer())
    cluster.shard = { name: 'citus', server: 'citus', database: cluster.database }
    cluster.login = (await tenantLogin(cluster.shard)).name
    return () => cluster.remove(cluster.login)
  })

  beforeAll(async () => {
    // Values must travel unchanged whatever a node's own settings are.
    await cluster.onEachNode(`ALTER DATABASE ${cluster.database} SET TimeZone = 'Asia/Tokyo'`)
    cluster.refusal = await addShard(systemOperator(), cluster.shard)
    await cluster.grantAuthInfo()
    await operate(addShard, cluster.shard)
  })
  return cluster
}
