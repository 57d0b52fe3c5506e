import { quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'

// What moves, exports and restores know of a tenant's tables. It all comes from the catalog.

export type Table = {
  name: string
  columns: { name: string; type: string }[]
  /** The columns that tell its rows apart. None if it has no unique key of required columns. */
  key: string[]
  /** Leaves out every row whose key, written as a line, is not among these. */
  only?: string[]
  /** Whether it has a column for the data key that no default fills. */
  needsKey: boolean
  /** Whether other tables inherit from it, whose rows would be read as its own too. */
  hasHeirs: boolean
}

/** For a FROM clause. */
export const rowsOf = ({ name, hasHeirs }: Table): string =>
  `${hasHeirs ? 'ONLY ' : ''}${quoteName(name)}`

const KEY = `
  SELECT array_agg(attname::text ORDER BY attname)
  FROM pg_index JOIN pg_attribute ON attrelid = indrelid AND attnum = ANY (indkey[0:indnkeyatts - 1])
  WHERE indrelid = r.oid AND indisunique AND indisvalid AND indpred IS NULL AND indexprs IS NULL
    AND attnum IS DISTINCT FROM data_key
  GROUP BY indexrelid, indisprimary HAVING bool_and(attnotnull AND attgenerated = '')
  ORDER BY indisprimary DESC, count(*), 1 LIMIT 1`

/** Every table but the history and an extension's, with every column that is stored but the data key. By name. */
export function readTables(sql: Sql, schema: string): Promise<Table[]> {
  return selectIn<Table>(
    sql,
    schema,
    `SELECT relname AS name, coalesce((${KEY}), '{}') AS key,
       data_key IS NOT NULL AND NOT EXISTS (SELECT FROM pg_attrdef WHERE (adrelid, adnum) = (r.oid, data_key)) AS "needsKey",
       relkind = 'r' AND relhassubclass AS "hasHeirs",
       coalesce((
         SELECT json_agg(json_build_object('name', attname, 'type', format_type(atttypid, atttypmod)) ORDER BY attname)
         FROM pg_attribute
         WHERE attrelid = r.oid AND attnum > 0 AND NOT attisdropped AND attgenerated = '' AND attnum IS DISTINCT FROM data_key
       ), '[]') AS columns
     FROM relations r WHERE relkind IN ('r', 'p') AND NOT relispartition
       AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = 'pg_class'::regclass AND objid = r.oid AND deptype = 'e')
     ORDER BY relname`,
  )
}
