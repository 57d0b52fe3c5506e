import { isDistributed } from '@/lib/terrace/foundation/db/citus'
import type { Sql } from '@/lib/terrace/foundation/db/owner'
import { WITH_SCHEMA_OBJECTS } from '@/lib/terrace/tenancy/migrations/schema-objects'

/** In bytes on disk, with indexes. */
export async function schemaSize(sql: Sql, schema: string): Promise<number | undefined> {
  const sizeOf = (await isDistributed(sql, schema))
    ? 'citus_total_relation_size'
    : 'pg_total_relation_size'
  const { rows } = await sql.query<{ bytes: number }>(
    `${WITH_SCHEMA_OBJECTS}
     SELECT sum(${sizeOf}(oid))::float8 AS bytes FROM relations WHERE relkind = 'r'`,
    [schema],
  )
  return rows[0]?.bytes
}
