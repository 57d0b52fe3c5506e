import { lockSession, lockTransaction } from '@/lib/terrace/foundation/db/locks'
import { asOwner, inTransaction, quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import { type Placed, type Placement, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { schemaLock } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { readHistory } from '@/lib/terrace/tenancy/migrations/history'
import { migrateSchema } from '@/lib/terrace/tenancy/migrations/migrate-schema'
import type { Migration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import {
  createDatabase,
  dropDatabase,
  isLastIn,
} from '@/lib/terrace/tenancy/shards/dedicated-database'
import { distributeSchema } from '@/lib/terrace/tenancy/shards/distribute-schema'
import { deleteRows } from '@/lib/terrace/tenancy/transfer/rows'
import { withRows } from '@/lib/terrace/tenancy/transfer/with-rows'

// A tenant's presence on a shard: its schema, and the row that lets `withTenant` in.

const PLACEMENTS = `${SHARD_SCHEMA}.placements`
const OURS = 'tenant_id = $1 AND schema_name = $2'

/** With an owner's connection to its shard, where there is no time to open one. */
export type Connected = Placed & { sql?: Sql }

const onShard = (
  { placement, sql }: Connected,
  work: (sql: Sql) => Promise<unknown>,
): Promise<unknown> => (sql ? work(sql) : asOwner(placement.shard, work))

/** Every writer shares it, so its holder knows that none is at work. */
export const writersLock = (tenantId: string): string => `placement:${tenantId}`

/** Distributed last, because the whole history of migrations may hold what Citus cannot run. */
export async function buildSchema(placement: Placement, migrations: Migration[]): Promise<void> {
  await migrateSchema(placement, migrations, {
    afterwards: (sql) => distributeSchema(sql, placement),
  })
}

/** Makes the database and the schema, as far as they are missing. */
export async function buildPlacement(
  { placement }: Placed,
  migrations: Migration[],
): Promise<void> {
  if (placement.isolation === 'database') await createDatabase(placement.shard)
  await buildSchema(placement, migrations)
}

/** A frozen placement can be read, and not written. */
export async function openPlacement(tenant: Connected, { frozen = false } = {}): Promise<void> {
  const { id, placement } = tenant
  await onShard(tenant, (sql) =>
    sql.query(
      `INSERT INTO ${PLACEMENTS} (tenant_id, schema_name, data_key, frozen) VALUES ($1, $2, $3, $4)
       ON CONFLICT (tenant_id, schema_name) DO UPDATE SET frozen = $4`,
      [id, placement.schema, placement.dataKey(), frozen],
    ),
  )
}

/** Freezing returns once the writes under way have committed. */
export async function setFrozen(tenant: Connected, frozen: boolean): Promise<void> {
  const { id, placement } = tenant
  await onShard(tenant, (sql) =>
    inTransaction(sql, async () => {
      if (frozen) await lockTransaction(sql, writersLock(id))
      await sql.query(`UPDATE ${PLACEMENTS} SET frozen = $3 WHERE ${OURS}`, [
        id,
        placement.schema,
        frozen,
      ])
    }),
  )
}

/** No unit of work begins here afterwards. */
export async function closePlacement(tenant: Connected): Promise<void> {
  await onShard(tenant, (sql) =>
    sql.query(`DELETE FROM ${PLACEMENTS} WHERE ${OURS}`, [tenant.id, tenant.placement.schema]),
  )
}

/** The old place closes before the new one takes writes, so no reader sees outdated rows. */
export async function handOver(from: Connected, to: Connected): Promise<void> {
  try {
    await closePlacement(from)
  } finally {
    await setFrozen(to, false)
  }
}

/** Removes the tenant's schema or, from a shared one, its rows. */
export async function emptyPlacement(tenant: Placed): Promise<void> {
  const { shard, schema, isolation, dataKey } = tenant.placement
  await closePlacement(tenant)
  const history = await asOwner(shard, async (sql) => {
    if (isolation === 'pooled') return readHistory(sql, schema)
    await lockSession(sql, schemaLock(schema))
    await sql.query(`DROP SCHEMA IF EXISTS ${quoteName(schema)} CASCADE`)
  })
  if (!history) return
  await withRows(tenant.placement, 'write', deleteRows)
  await asOwner(shard, (sql) =>
    sql.query(`DELETE FROM ${SHARD_SCHEMA}.counters WHERE data_key = ${SHARD_SCHEMA}.tag($1)`, [
      dataKey(),
    ]),
  )
}

/**
 * Removes all that the tenant has in this placement, however much of it was made, and a database
 * of its own unless sub-tenants live on in it. Safe to repeat.
 */
export async function removePlacement(tenant: Placed): Promise<void> {
  const { shard } = tenant.placement
  if (await isLastIn(shard, tenant.id)) return dropDatabase(shard)
  await emptyPlacement(tenant)
  await emptyPlacement(stagingOf(tenant))
}

/** A schema of its own for a while, in which rows are made ready for another. */
function stagingOf({ id, placement }: Placed): Placed {
  return {
    id,
    placement: { ...placement, schema: `restore_${id.replaceAll('-', '')}`, isolation: 'schema' },
  }
}

export async function withStaging(
  tenant: Placed,
  work: (placement: Placement) => Promise<void>,
): Promise<void> {
  const staging = stagingOf(tenant)
  await emptyPlacement(staging)
  try {
    await work(staging.placement)
  } finally {
    await emptyPlacement(staging)
  }
}
