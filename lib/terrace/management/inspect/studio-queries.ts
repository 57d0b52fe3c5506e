// Studio lists every schema in the database, opens on `public`, and has no setting for either. So
// its view of the catalog is narrowed. This is for looks and speed: row security is the wall.
import type { Edit } from './protocol'

const PARSE = 'P'
const QUERY = 'Q'

const NARROWED: Record<string, string> = {
  // Whatever is on the tenant's search path appears as `public`.
  pg_namespace: `SELECT oid, 'public'::name AS nspname FROM pg_catalog.pg_namespace
    WHERE nspname = ANY (current_schemas(false))`,
  pg_class: `SELECT * FROM pg_catalog.pg_class
    WHERE pg_table_is_visible(oid) AND has_table_privilege(oid, 'SELECT')`,
  // Within one tenant the rest of a key is unique, so Studio can edit rows without this column.
  pg_attribute: `SELECT * FROM pg_catalog.pg_attribute WHERE attname <> 'data_key'`,
  pg_constraint: `SELECT conrelid, contype, array_remove(conkey, attnum) AS conkey FROM pg_catalog.pg_constraint
    LEFT JOIN pg_catalog.pg_attribute ON attrelid = conrelid AND attname = 'data_key'`,
}

const CATALOG_TABLE =
  /"pg_catalog"\."(pg_namespace|pg_class|pg_attribute|pg_constraint)"(?= as "((fk_)?(ns|cls|att)|pk_con)")/g

export const editStudioQueries: Edit = (type, body) => {
  if (type !== PARSE && type !== QUERY) return body
  const text = body
    .toString('latin1') // Which leaves every other byte as it is.
    .replace(CATALOG_TABLE, (_, table: string) => `(${NARROWED[table]})`)
    .replaceAll('"public"."', '"')
  return Buffer.from(text, 'latin1')
}
