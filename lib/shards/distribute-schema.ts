import { whileLocked } from '@/lib/db/locks'
import { inTransaction, type Sql } from '@/lib/db/owner'
import type { Placement } from '@/lib/db/placement'
import { schemaLock } from '@/lib/migrations/apply-migrations'
import { addEnumCasts } from '@/lib/migrations/enum-casts'
import { isCitus, isDistributed } from './citus'

/**
 * The pooled schema stays on the coordinator. On a worker a reader's snapshot would be younger than
 * the one in which it saw its placement, and a tenant that had just left would look empty.
 */
export async function awaitsDistribution(
  sql: Sql,
  { schema, isolation }: Placement,
): Promise<boolean> {
  return isolation !== 'pooled' && (await isCitus(sql)) && !(await isDistributed(sql, schema))
}

/** Hands a schema to one of the workers, if its shard is a Citus cluster. Safe to repeat. */
export async function distributeSchema(sql: Sql, placement: Placement): Promise<void> {
  if (!(await isCitus(sql))) return
  const { schema } = placement
  await whileLocked(sql, schemaLock(schema), async () => {
    if (!(await awaitsDistribution(sql, placement))) return
    await inTransaction(sql, async () => {
      await sql.query('SELECT citus_schema_distribute(quote_ident($1)::regnamespace)', [schema])
      // Citus would leave a hidden copy of the rows on the coordinator.
      await sql.query(
        `SELECT truncate_local_data_after_distributing_table(logicalrelid)
         FROM pg_dist_partition JOIN pg_dist_schema USING (colocationid)
         WHERE schemaid = quote_ident($1)::regnamespace`,
        [schema],
      )
      await addEnumCasts(sql, schema)
    })
  })
}
