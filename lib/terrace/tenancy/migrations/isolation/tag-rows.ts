// SQL can compare a column with guesses before row security has hidden the row. So a pooled row is
// marked with a hash of its tenant's key, which opens nothing, and never with the key.
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { selectIn } from '../schema-objects'
import { OWN_ROWS, OWN_TAG } from './row-policy'
import { type Repair, repair, type Site } from './site'
import { translateCode } from './translate-code'

type Key = { name: string; definition: string }
type Untagged = { table: string; hasKeys: boolean; keys: Key[]; globalIds: Key[] }

const keysWhere = (condition: string): string => `
  ARRAY(SELECT json_build_object('name', quote_ident(conname), 'definition', pg_get_constraintdef(oid))
        FROM pg_constraint WHERE conrelid = r.oid AND conparentid = 0 AND ${condition})`

const UNTAGGED = `
  SELECT * FROM (
    SELECT r.oid::regclass::text AS table,
      (SELECT pg_get_expr(adbin, adrelid) FROM pg_attrdef WHERE (adrelid, adnum) = (r.oid, data_key)) AS fill,
      EXISTS (SELECT FROM pg_policy WHERE polrelid = r.oid AND pg_get_expr(polqual, r.oid) = $3) AS "hasKeys",
      ${keysWhere("contype = 'f'")} AS keys,
      ${keysWhere("contype = 'p' AND data_key <> ALL (conkey)")} AS "globalIds"
    FROM relations r WHERE relkind IN ('r', 'p') AND data_key IS NOT NULL) tables
  WHERE "hasKeys" OR cardinality("globalIds") > 0 OR fill IS DISTINCT FROM $2`

/** A table whose policy compares the key itself has keys in its rows. A tag is a UUID of version 8. */
export async function tagRepairs(site: Site): Promise<Repair[]> {
  const { sql, schema, isPooled } = site
  if (!isPooled) return []
  const found = await selectIn<Untagged>(sql, schema, UNTAGGED, OWN_TAG, OWN_ROWS)
  const filled = found.filter(({ hasKeys }) => hasKeys)
  const each = (tables: Untagged[], write: (table: Untagged) => string[]): Repair[] =>
    tables.flatMap((one) => repair(`table ${one.table}`, ...write(one)))

  const code = filled.length > 0 ? await translateCode(site) : { before: [], after: [] }

  // Without the foreign keys meanwhile, which would be followed for each row.
  return [
    ...code.before,
    ...each(found, ({ table }) => [`ALTER TABLE ${table} ALTER data_key SET DEFAULT ${OWN_TAG}`]),
    ...each(filled, ({ table, keys }) =>
      keys.map(({ name }) => `ALTER TABLE ${table} DROP CONSTRAINT ${name}`),
    ),
    ...each(found, ({ table, globalIds }) =>
      globalIds.map(({ name }) => `ALTER TABLE ${table} DROP CONSTRAINT ${name}`),
    ),
    ...each(filled, ({ table }) => [
      `UPDATE ${table} SET data_key = ${SHARD_SCHEMA}.tag(data_key) WHERE substr(data_key::text, 15, 1) <> '8'`,
      `ANALYZE ${table}`,
    ]),
    // With an id that is unique across tenants, ON CONFLICT … WHERE would see another tenant's row.
    ...each(found, ({ table, globalIds }) =>
      globalIds.map(
        ({ name, definition }) =>
          `ALTER TABLE ${table} ADD CONSTRAINT ${name} ${definition.replace('(', '(data_key, ')}`,
      ),
    ),
    ...each(filled, ({ table, keys }) =>
      keys.map(
        ({ name, definition }) => `ALTER TABLE ${table} ADD CONSTRAINT ${name} ${definition}`,
      ),
    ),
    ...code.after,
  ]
}
