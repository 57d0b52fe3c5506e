// A cascade changes rows as their owner, past row security, and whatever it sets off runs as the
// owner too. In the pooled schema a function that then reads or writes a table reaches every tenant.
import type { Escape, Site } from '../isolation/site'
import { selectIn } from '../schema-objects'
import { tableFunctions } from './table-functions'

const [ON_DELETE, ON_UPDATE] = [8, 16]

const PROBLEM =
  "uses tables, and a cascade would run it for all tenants' rows. Make the model's relations Restrict or NoAction, on update too."

const SET_OFF_BY_CASCADES = `,
  cascades AS (
    SELECT r.oid, relname, conkey, confdeltype = 'c' AS deletes, relkind = 'p' OR relispartition AS moves,
      confupdtype IN ('c', 'n', 'd') OR confdeltype IN ('n', 'd') AS updates
    FROM relations r JOIN pg_constraint ON conrelid = r.oid WHERE contype = 'f'
  ), reached (kind, name, relation, classid, objid) AS (
    SELECT 'The trigger', tgname, relname, 'pg_trigger'::regclass, t.oid FROM cascades c JOIN pg_trigger t ON tgrelid = c.oid
    WHERE (deletes AND tgtype & ${ON_DELETE} > 0) OR (updates AND moves)
      OR (updates AND tgtype & ${ON_UPDATE} > 0 AND (tgattr = '' OR tgattr::int2[] && conkey))
    UNION
    SELECT 'The constraint', conname, relname, 'pg_constraint'::regclass, k.oid
    FROM cascades c JOIN pg_constraint k ON conrelid = c.oid WHERE updates AND contype = 'c'
    UNION
    SELECT 'The default of', attname, relname, 'pg_attrdef'::regclass, d.oid
    FROM cascades c JOIN pg_attrdef d ON adrelid = c.oid JOIN pg_attribute ON (attrelid, attnum) = (c.oid, adnum)
    WHERE updates AND (adnum = ANY (conkey) OR attgenerated <> '')
  )
  SELECT DISTINCT kind, name, relation, $3 AS problem
  FROM reached JOIN pg_depend d USING (classid, objid) JOIN pg_proc p ON p.oid = refobjid
  WHERE refclassid = 'pg_proc'::regclass AND proname = ANY ($2)`

export async function cascadeEscapes(site: Site): Promise<Escape[]> {
  const names = await tableFunctions(site)
  return names.length > 0
    ? selectIn(site.sql, site.schema, SET_OFF_BY_CASCADES, names, PROBLEM)
    : []
}
