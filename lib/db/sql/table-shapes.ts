/** The column that says whose a row is. */
export const KEY = 'data_key'

/** The comment on such a column when no model declares it. */
export const HIDDEN = 'terrace:hidden'

/** Opens a query on `pg_attribute a`, and matches the key column of the relation with this oid. */
export const keyColumnOf = (oid: string): string =>
  `a.attrelid = ${oid} AND a.attname = '${KEY}' AND a.atttypid = 'uuid'::regtype AND a.attnotnull`

export type Shape = {
  /** Null for a table without one, such as a shared table. */
  key: 'declared' | 'hidden' | null
  columns: string[]
  primaryKey: string[]
  uniqueKeys: string[][]
}

/** The tables on the search path, by name. */
export type Shapes = Map<string, Shape>

const QUERY = `
  SELECT relname AS name,
    (SELECT CASE col_description(c.oid, attnum) WHEN '${HIDDEN}' THEN 'hidden' ELSE 'declared' END
     FROM pg_attribute a WHERE ${keyColumnOf('c.oid')}) AS key,
    ARRAY(SELECT attname::text FROM pg_attribute
          WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum) AS columns,
    coalesce(keys.main -> 0, '[]') AS "primaryKey", coalesce(keys.every, '[]') AS "uniqueKeys"
  FROM pg_depend JOIN pg_class c ON c.oid = objid, LATERAL (
    SELECT json_agg(names) AS every, json_agg(names) FILTER (WHERE indisprimary) AS main
    FROM pg_index, LATERAL (
      SELECT array_agg(attname ORDER BY array_position(indkey, attnum)) AS names FROM pg_attribute
      WHERE attrelid = c.oid AND attnum = ANY (indkey[0:indnkeyatts - 1])) listed
    WHERE indrelid = c.oid AND indisunique AND indpred IS NULL AND indexprs IS NULL) keys
  WHERE classid = 'pg_class'::regclass AND refclassid = 'pg_namespace'::regclass AND relkind IN ('r', 'p', 'm')
    AND refobjid = ANY (ARRAY(SELECT oid FROM pg_namespace WHERE nspname = ANY (current_schemas(true))))
    AND pg_table_is_visible(c.oid)`

type Queryable = { query: (text: string) => Promise<{ rows: unknown[] }> }

export async function readShapes(sql: Queryable): Promise<Shapes> {
  const rows = (await sql.query(QUERY)).rows as (Shape & { name: string })[]
  return new Map(rows.map(({ name, ...shape }) => [name, shape]))
}
