import { isCitus, isDistributed } from '@/lib/terrace/foundation/db/citus'
import { whileLocked } from '@/lib/terrace/foundation/db/locks'
import { inTransaction, type Sql } from '@/lib/terrace/foundation/db/owner'
import type { Placement } from '@/lib/terrace/foundation/db/placement'
import { schemaLock } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { addEnumCasts } from '@/lib/terrace/tenancy/migrations/enum-casts'
import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'

/** What Citus does not support in a distributed schema. One that has any stays on the coordinator. */
const UNFIT_FOR_A_WORKER = `
  SELECT FROM relations r WHERE relkind = 'm' OR (relkind = 'r' AND relhassubclass)
    OR EXISTS (SELECT FROM pg_trigger WHERE tgrelid = r.oid AND NOT tgisinternal)
    OR EXISTS (SELECT FROM pg_attribute WHERE attrelid = r.oid AND attidentity <> '')`

/**
 * The pooled schema stays on the coordinator. On a worker a reader's snapshot would be younger than
 * the one in which it saw its placement, and a tenant that had just left would look empty.
 */
export async function awaitsDistribution(
  sql: Sql,
  { schema, isolation }: Placement,
): Promise<boolean> {
  if (isolation === 'pooled' || !(await isCitus(sql)) || (await isDistributed(sql, schema)))
    return false
  return (await selectIn(sql, schema, UNFIT_FOR_A_WORKER)).length === 0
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
