import { lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import {
  type Placed,
  type Placement,
  SHARD_SCHEMA,
  SHARED_SCHEMA,
} from '@/lib/terrace/foundation/db/placement'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { schemaLock } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { installExtensions } from '@/lib/terrace/tenancy/migrations/extensions'
import { pendingMigrations, readHistory } from '@/lib/terrace/tenancy/migrations/history'
import { openSite, type Site } from '@/lib/terrace/tenancy/migrations/isolation/site'
import {
  extensionsOf,
  type TenantScript,
} from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import { seedShared } from '@/lib/terrace/tenancy/migrations/seed-shared'
import { sharedRunner, sharedScripts } from '@/lib/terrace/tenancy/migrations/shared-schema'
import { tenantRunner } from '@/lib/terrace/tenancy/migrations/tenant-runner'
import { copySharedRows, copyTenantRows } from './copy-rows'
import { rebuildSchema } from './rebuild-schema'
import type { StandIn } from './stand-ins'

/** Where a copy is: a schema of the original's name and level, in a stand-in, under a key of its own. */
export type Copy = Placement & { shard: StandIn }

async function copyExtensions(
  original: Sql,
  sql: Sql,
  copy: Copy,
  scripts: TenantScript[],
): Promise<void> {
  const { rows } = await original.query<{ name: string }>(
    'SELECT extname AS name FROM pg_extension WHERE extname = ANY ($1)',
    [extensionsOf(scripts)],
  )
  // A stand-in is made as a tenant's own database is, and so needs the same remedy.
  await installExtensions(
    sql,
    { ...copy, isolation: 'database' },
    rows.map(({ name }) => name),
  )
}

/** Returns whether the copy will serve the shard's next tenant too, because no migration changes it. */
async function copyShared(original: Sql, site: Site, scripts: TenantScript[]): Promise<boolean> {
  await site.sql.query(`DROP SCHEMA IF EXISTS ${SHARED_SCHEMA} CASCADE`)
  const history = await readHistory(original, SHARED_SCHEMA)
  if (history) {
    await rebuildSchema(site.sql, SHARED_SCHEMA, { history, scripts }, sharedRunner(site))
    await copySharedRows(original, site)
    await seedShared(site.shard) // As `migrate` does before it comes to any tenant.
  }
  return pendingMigrations(sharedScripts(scripts), history).length === 0
}

/** Gives the stand-in all that a migration would find: extensions, shared tables, the schema and its rows. */
export function copyTenant(
  tenant: Placed,
  sql: Sql,
  copy: Copy,
  scripts: TenantScript[],
): Promise<void> {
  const { shard, schema } = tenant.placement
  const standIn = copy.shard
  return asOwner(shard, async (original) => {
    // Only a migration waits for this.
    await lockSession(original, schemaLock(schema), { shared: true })
    const history = await readHistory(original, schema)
    if (!history) throw new SetupError(`The schema ${schema} is missing.`)

    await copyExtensions(original, sql, copy, scripts)
    const site = await openSite(sql, copy)
    if (standIn.sharesWith !== shard.name) {
      standIn.sharesWith = undefined
      if (await copyShared(original, site, scripts)) standIn.sharesWith = shard.name
    }
    await rebuildSchema(sql, schema, { history, scripts }, tenantRunner(site, scripts, []))
    await copyTenantRows(original, tenant, site)
  })
}

export async function dropCopy(sql: Sql, { schema }: Copy): Promise<void> {
  await sql.query(
    `DROP SCHEMA IF EXISTS ${quoteName(schema)} CASCADE; DELETE FROM ${SHARD_SCHEMA}.counters`,
  )
}
