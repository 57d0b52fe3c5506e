import { type Control, type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import type { Shard } from '@/lib/terrace/foundation/db/placement'
import { closeShard } from '@/lib/terrace/foundation/db/tenant-pool'
import { templateFor } from '@/lib/terrace/tenancy/migrations/extensions'
import { prepareShard } from '@/lib/terrace/tenancy/migrations/prepare-shard'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { extensionsOf, tenantScripts } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import { lockCapacity } from './shards'

/** A CREATE DATABASE outlives a client that is killed. The lock makes the next step wait for it. */
async function onServer(
  shard: Shard,
  work: (sql: Sql, database: string) => Promise<unknown>,
): Promise<void> {
  const { database } = shard
  if (!database) return
  await asOwner({ ...shard, database: null }, async (sql) => {
    await lockSession(sql, `database:${database}`)
    await work(sql, database)
  })
}

/** Makes the shard's database if it is missing, and prepares it for tenants. */
export async function createDatabase(shard: Shard): Promise<void> {
  await onServer(shard, async (sql, database) => {
    const found = await sql.query('SELECT FROM pg_database WHERE datname = $1', [database])
    if (found.rowCount) return
    const template = await templateFor(sql, extensionsOf(tenantScripts(readMigrations('tenant'))))
    await sql.query(`CREATE DATABASE ${quoteName(database)} TEMPLATE ${template} ENCODING 'UTF8'`)
  })
  await prepareShard(shard)
}

export async function dropDatabase(shard: Shard): Promise<void> {
  await closeShard(shard.name)
  await onServer(shard, async (sql, database) => {
    const drop = `DROP DATABASE IF EXISTS ${quoteName(database)}`
    await sql.query(`${drop} WITH (FORCE)`).catch(async () => {
      // That ends no process unless the owner may end all. Autovacuum's gives way to a plain DROP.
      await sql.query(
        `SELECT pg_terminate_backend(pid) FROM pg_stat_activity
         WHERE datname = $1 AND pg_has_role(usesysid, 'USAGE')`,
        [database],
      )
      await sql.query(drop)
    })
  })
}

/** Matches the tenants that are on a shard, or on their way to or from it. */
export function occupantsOf(shardName: string): Control.TenantWhereInput {
  const touching = {
    step: { not: 'failed' },
    OR: [{ fromShard: shardName }, { toShard: shardName }],
  }
  return { OR: [{ shardName }, { move: touching }] }
}

export function countOccupants(db: ControlDb, shardName: string, except?: string): Promise<number> {
  return db.tenant.count({ where: { NOT: { id: except }, ...occupantsOf(shardName) } })
}

/**
 * Whether the shard is a tenant's own database, which nobody but this tenant still uses. It then
 * takes no more tenants.
 */
export function isLastIn({ name }: Shard, tenantId: string): Promise<boolean> {
  return withControl(async (db) => {
    await lockCapacity(db)
    if ((await countOccupants(db, name, tenantId)) > 0) return false
    return (
      (await db.shard.updateMany({ where: { name, dedicated: true }, data: { capacity: 0 } }))
        .count > 0
    )
  })
}

/** Forgets a tenant's own database, once it has been dropped. */
export async function forgetDropped(db: ControlDb, name: string): Promise<void> {
  await db.shard.deleteMany({
    where: { name, dedicated: true, capacity: 0, tenants: { none: {} } },
  })
}
