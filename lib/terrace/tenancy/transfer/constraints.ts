import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'
import type { Rows } from './with-rows'

// What limits the order in which rows can change. A partition counts as the table that it is part of.

/** `columns` and `targets` are lists in SQL. */
type Reference = Record<'child' | 'columns' | 'parent' | 'targets', string>

export type Constraints = {
  references: Reference[]
  /** Columns whose change would set off a foreign key's action, or that cannot be assigned. */
  fixed: Map<string, string[]>
  /** Those too, and the columns that a unique index or an exclusion constraint looks at. */
  unique: Map<string, string[]>
}

const rootOf = (oid: string): string =>
  `(SELECT relname FROM pg_class WHERE oid = coalesce(pg_partition_root(${oid}), ${oid}))`

/** As a foreign key does, it compares under the parent's collation. */
const COLLATION = `CASE WHEN p.attcollation NOT IN (c.attcollation, 0, '"default"'::regcollation)
  THEN ' COLLATE ' || p.attcollation::regcollation ELSE '' END`

const REFERENCES = `
  SELECT DISTINCT ${rootOf('conrelid')} AS child, ${rootOf('confrelid')} AS parent,
    string_agg(quote_ident(c.attname) || ${COLLATION}, ',' ORDER BY place) AS columns,
    string_agg(quote_ident(p.attname), ',' ORDER BY place) AS targets
  FROM relations r JOIN pg_constraint k ON conrelid = r.oid
    CROSS JOIN unnest(conkey, confkey) WITH ORDINALITY pair (own, other, place)
    JOIN pg_attribute c ON (c.attrelid, c.attnum) = (conrelid, own)
    JOIN pg_attribute p ON (p.attrelid, p.attnum) = (confrelid, other)
  WHERE contype = 'f' AND confrelid IN (SELECT oid FROM relations)
  GROUP BY k.oid, conrelid, confrelid`

const IS_FIXED = `a.attidentity = 'a' OR EXISTS (
  SELECT FROM relations child JOIN pg_constraint ON conrelid = child.oid
  WHERE confrelid = r.oid AND a.attnum = ANY (confkey))`

const IS_UNIQUE = `${IS_FIXED} OR EXISTS (
  SELECT FROM pg_index WHERE indrelid = r.oid AND (indisunique OR indisexclusion) AND (a.attnum = ANY (indkey) OR EXISTS (
    SELECT FROM pg_depend WHERE (classid, objid, refobjid, refobjsubid) = ('pg_class'::regclass, indexrelid, r.oid, a.attnum))))`

/** A generated column can follow from any other, so it stands for all. */
async function columnsWhere(
  { sql, schema }: Rows,
  condition: string,
): Promise<Map<string, string[]>> {
  const rows = await selectIn<{ name: string; columns: string[] }>(
    sql,
    schema,
    `SELECT ${rootOf('r.oid')} AS name, array_agg(b.attname::text) AS columns
     FROM relations r JOIN pg_attribute a ON a.attrelid = r.oid
       JOIN pg_attribute b ON b.attrelid = r.oid AND (b.attnum = a.attnum OR a.attgenerated <> '')
     WHERE ${condition} GROUP BY 1`,
  )
  return new Map(rows.map(({ name, columns }) => [name, columns]))
}

export async function readConstraints(rows: Rows): Promise<Constraints> {
  return {
    references: await selectIn<Reference>(rows.sql, rows.schema, REFERENCES),
    fixed: await columnsWhere(rows, IS_FIXED),
    unique: await columnsWhere(rows, IS_UNIQUE),
  }
}
