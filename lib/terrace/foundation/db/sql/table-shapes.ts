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
}

/** The tables on the search path, by name. */
export type Shapes = Map<string, Shape>

const QUERY = `
  SELECT relname AS name,
    (SELECT CASE col_description(c.oid, attnum) WHEN '${HIDDEN}' THEN 'hidden' ELSE 'declared' END
     FROM pg_attribute a WHERE ${keyColumnOf('c.oid')}) AS key,
    ARRAY(SELECT attname::text FROM pg_attribute
          WHERE attrelid = c.oid AND attnum > 0 AND NOT attisdropped ORDER BY attnum) AS columns,
    ARRAY(SELECT attname::text FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY (conkey)
          WHERE conrelid = c.oid AND contype = 'p' ORDER BY array_position(conkey, attnum)) AS "primaryKey"
  FROM pg_depend JOIN pg_class c ON c.oid = objid
  WHERE classid = 'pg_class'::regclass AND refclassid = 'pg_namespace'::regclass AND relkind IN ('r', 'p', 'm')
    AND refobjid = ANY (ARRAY(SELECT oid FROM pg_namespace WHERE nspname = ANY (current_schemas(true))))
    AND pg_table_is_visible(c.oid)`

type Queryable = { query: (text: string) => Promise<{ rows: unknown[] }> }

export async function readShapes(sql: Queryable): Promise<Shapes> {
  const rows = (await sql.query(QUERY)).rows as (Shape & { name: string })[]
  return new Map(rows.map(({ name, ...shape }) => [name, shape]))
}
