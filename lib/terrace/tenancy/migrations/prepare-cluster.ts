// What a Citus cluster needs beyond a plain shard.
import { askWorkers, isCitus } from '@/lib/terrace/foundation/db/citus'
import {
  inTransaction,
  quoteName,
  quoteText,
  type Sql,
  withConnection,
} from '@/lib/terrace/foundation/db/owner'
import type { Shard } from '@/lib/terrace/foundation/db/placement'
import type { TenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

/** With that setting Citus would distribute Terrace's own schema, and the pooled one. */
export async function checkCluster(sql: Sql, shard: Shard): Promise<void> {
  if (!(await isCitus(sql))) return
  const setting = 'citus.enable_schema_based_sharding'
  if ((await sql.query('SELECT WHERE current_setting($1)::boolean', [setting])).rowCount) {
    throw new SetupError(
      `Turn ${setting} off on shard ${shard.name}. Terrace distributes tenants' schemas itself.`,
    )
  }
}

/** The workers that the coordinator cannot connect to as this login. */
export async function workersRefusing({ url }: TenantLogin): Promise<string[]> {
  const replies = await withConnection(url, (sql) => askWorkers(sql, 'SELECT 1'))
  return replies.filter(({ success }) => !success).map(({ worker }) => worker)
}

async function storePassword(sql: Sql, { name, password }: TenantLogin): Promise<void> {
  const allowed = await sql.query("SELECT WHERE has_table_privilege('pg_dist_authinfo', 'INSERT')")
  if (!allowed.rowCount) return
  await inTransaction(sql, async () => {
    await sql.query('DELETE FROM pg_dist_authinfo WHERE nodeid = 0 AND rolename = $1', [name])
    await sql.query('INSERT INTO pg_dist_authinfo VALUES (0, $1, $2)', [
      name,
      `password='${password.replace(/['\\]/g, '\\$&')}'`,
    ])
  })
}

/** The coordinator runs a tenant's queries on a worker as the restricted login, with its password. */
export async function allowOnWorkers(sql: Sql, login: TenantLogin): Promise<void> {
  if (!(await isCitus(sql)) || (await workersRefusing(login)).length === 0) return

  // The workers miss a change that was made from another database on the coordinator.
  await sql.query(`ALTER ROLE ${quoteName(login.name)} PASSWORD ${quoteText(login.password)}`)
  await storePassword(sql, login)

  const refusing = await workersRefusing(login)
  // No SetupError, which would keep the app from starting for the tenants of every other shard.
  if (refusing.length > 0) {
    throw new Error(
      `The coordinator cannot connect to ${refusing.join(', ')} as ${login.name}. ` +
        'Check pg_hba.conf there, and let the owner write pg_dist_authinfo: see docs/citus.md.',
    )
  }
}
