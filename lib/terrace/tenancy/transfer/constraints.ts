import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'
import type { Rows } from './with-rows'

// What limits the order in which rows can change. A partition counts as the table that it is part of.

export type Reference = { child: string; columns: string[]; parent: string; targets: string[] }

export type Constraints = {
  references: Reference[]
  /** Columns whose change would set off a foreign key's action, or that cannot be assigned. */
  fixed: Map<string, string[]>
  /** Those too, and the columns that a unique index or an exclusion constraint looks at. */
  unique: Map<string, string[]>
}

const rootOf = (oid: string): string =>
  `(SELECT relname FROM pg_class WHERE oid = coalesce(pg_partition_root(${oid}), ${oid}))`

const namesIn = (oid: string, numbers: string): string => `ARRAY(
  SELECT attname::text FROM unnest(${numbers}) WITH ORDINALITY n (number, place)
  JOIN pg_attribute ON (attrelid, attnum) = (${oid}, number) ORDER BY place)`

const REFERENCES = `
  SELECT DISTINCT ${rootOf('conrelid')} AS child, ${namesIn('conrelid', 'conkey')} AS columns,
    ${rootOf('confrelid')} AS parent, ${namesIn('confrelid', 'confkey')} AS targets
  FROM relations r JOIN pg_constraint ON conrelid = r.oid
  WHERE contype = 'f' AND confrelid IN (SELECT oid FROM relations)`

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
