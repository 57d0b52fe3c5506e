import { quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import { hasForeignKeys } from '@/lib/terrace/tenancy/migrations/prisma-models'
import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'

// What moves, exports and restores know of a tenant's tables. It all comes from the catalog.

export type Table = {
  name: string
  columns: { name: string; type: string }[]
  /** Whether it has a column for the data key that no default fills. */
  needsKey: boolean
  /** Whether other tables inherit from it, whose rows would be read as its own too. */
  hasHeirs: boolean
}

/** For a FROM clause. */
export const rowsOf = ({ name, hasHeirs }: Table): string =>
  `${hasHeirs ? 'ONLY ' : ''}${quoteName(name)}`

/** Every table but the history and an extension's, with every column that is stored but the data key. By name. */
export function readTables(sql: Sql, schema: string): Promise<Table[]> {
  return selectIn<Table>(
    sql,
    schema,
    `SELECT relname AS name, 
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

/**
 * The columns that hold a row's own UUID or refer to one, each as `table.column`. With no foreign
 * keys to follow, plain tables keep their ids, since nothing tells what refers to them.
 */
export async function idColumns(sql: Sql, schema: string): Promise<Set<string>> {
  const rows = await selectIn<{ name: string }>(
    sql,
    schema,
    `, keys AS (SELECT k.*, data_key, declares_key FROM relations r JOIN pg_constraint k ON k.conrelid = r.oid)
     SELECT relname || '.' || attname AS name
     FROM (
       WITH RECURSIVE ids (relation, number) AS (
         SELECT attrelid, attnum FROM keys JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY (conkey)
         WHERE contype = 'p' AND atttypid = 'uuid'::regtype AND ($2 OR declares_key)
           AND (array_remove(conkey, data_key) = ARRAY[attnum] OR attname = 'id')
           AND NOT EXISTS (SELECT FROM keys WHERE contype = 'f' AND conrelid = attrelid AND attnum = ANY (conkey))
         UNION
         SELECT conrelid, conkey[array_position(confkey, number)]
         FROM ids JOIN keys ON contype = 'f' AND confrelid = relation AND number = ANY (confkey)
       ) TABLE ids
     ) ids JOIN pg_class c ON c.oid = relation JOIN pg_attribute ON attrelid = relation AND attnum = number`,
    hasForeignKeys(),
  )
  return new Set(rows.map(({ name }) => name))
}
