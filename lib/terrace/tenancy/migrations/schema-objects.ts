import type { Sql } from '@/lib/terrace/foundation/db/owner'
import { HIDDEN, keyColumnOf } from '@/lib/terrace/foundation/db/sql/table-shapes'
import { HISTORY } from './history'

/**
 * Opens a query about the schema named by $1, with `objects` and `relations` to select from. It
 * goes through `pg_depend`, whose index finds one schema's objects among those of thousands.
 */
export const WITH_SCHEMA_OBJECTS = `
  WITH objects AS MATERIALIZED (
    SELECT classid, objid FROM pg_depend
    WHERE refclassid = 'pg_namespace'::regclass AND refobjid = quote_ident($1)::regnamespace
  ), relations AS MATERIALIZED (
    SELECT c.oid, c.relname, c.relkind, c.reloptions, c.relrowsecurity, c.relforcerowsecurity,
      c.relispartition, c.relhassubclass, c.relowner, a.attnum AS data_key,
      a.attnum IS NOT NULL AND NOT EXISTS (
        SELECT FROM pg_description
        WHERE (objoid, classoid, objsubid) = (c.oid, 'pg_class'::regclass, a.attnum) AND description = '${HIDDEN}'
      ) AS declares_key
    FROM objects JOIN pg_class c ON c.oid = objid LEFT JOIN pg_attribute a ON ${keyColumnOf('c.oid')}
    WHERE classid = 'pg_class'::regclass AND c.relname <> '${HISTORY}'
  )`

/** Runs such a query. Its further values begin at $2. */
export async function selectIn<Row extends object>(
  sql: Sql,
  schema: string,
  query: string,
  ...values: unknown[]
): Promise<Row[]> {
  return (await sql.query<Row>(`${WITH_SCHEMA_OBJECTS} ${query}`, [schema, ...values])).rows
}

/** What a concurrent build leaves when it is cut short. */
export async function invalidIndexes(sql: Sql, schema: string): Promise<string[]> {
  const rows = await selectIn<{ name: string }>(
    sql,
    schema,
    `SELECT indexrelid::regclass::text AS name FROM relations r JOIN pg_index ON indrelid = r.oid
     WHERE NOT indisvalid AND relkind = 'r'`,
  )
  return rows.map(({ name }) => name)
}
