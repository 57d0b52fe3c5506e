// A materialized view has no row security. So its rows are kept under `_` and its name, with no
// grant, and a view of the owner's with the gate in it takes the name. A migration finds it as it
// was made: the two change places for as long as each transaction lasts.
import { quoteName } from '@/lib/terrace/foundation/db/owner'
import { runScript } from '../run-script'
import { selectIn } from '../schema-objects'
import { gateOf } from './row-policy'
import { type Repair, repair, type Site } from './site'

const MARK = 'terrace:gated'

/** Matches such a view among `relations r`. */
export const IS_GATED_VIEW = `EXISTS (
  SELECT FROM pg_description WHERE (objoid, classoid, objsubid) = (r.oid, 'pg_class'::regclass, 0) AND description = '${MARK}')`

/** A view is bound to what had a name when it was made. Making it again binds it to what has it now. */
const REMAKE_READERS = `ARRAY(
  SELECT DISTINCT format('CREATE OR REPLACE VIEW %s WITH (security_invoker) AS %s', v.oid::regclass, rtrim(pg_get_viewdef(v.oid), ';'))
  FROM pg_depend d JOIN pg_rewrite w ON w.oid = d.objid JOIN relations v ON v.oid = ev_class
  WHERE (d.classid, d.refclassid, d.refobjid) = ('pg_rewrite'::regclass, 'pg_class'::regclass, r.oid)
    AND v.relkind = 'v' AND v.oid <> r.oid)`

type View = { name: string; readers: string[] }

const rowsOf = (name: string): string => quoteName(`_${name}`)

export async function materializedViewRepairs(site: Site): Promise<Repair[]> {
  const bare = await selectIn<View>(
    site.sql,
    site.schema,
    `SELECT relname AS name, ${REMAKE_READERS} AS readers FROM relations r
     WHERE relkind = 'm' AND r.relname NOT IN (SELECT ('_' || relname)::name FROM relations r WHERE ${IS_GATED_VIEW})`,
  )
  // Readers are made again last, when every name that they use leads through a gate.
  return [
    ...bare.flatMap(({ name }) =>
      repair(
        `materialized view ${name}`,
        `ALTER MATERIALIZED VIEW ${quoteName(name)} RENAME TO ${rowsOf(name)}`,
        `CREATE VIEW ${quoteName(name)} AS SELECT * FROM ${rowsOf(name)} WHERE ${gateOf(site)}`,
        `COMMENT ON VIEW ${quoteName(name)} IS '${MARK}'`,
      ),
    ),
    ...bare.flatMap(({ name, readers }) => repair(`materialized view ${name}`, ...readers)),
  ]
}

export async function uncoverMaterializedViews({ sql, schema }: Site): Promise<void> {
  const gated = await selectIn<View>(
    sql,
    schema,
    `SELECT relname AS name, ${REMAKE_READERS} AS readers FROM relations r WHERE ${IS_GATED_VIEW}`,
  )
  await runScript(sql, [
    ...gated.flatMap(({ name }, index) => [
      `ALTER VIEW ${quoteName(name)} RENAME TO _gated_${index}`,
      `ALTER MATERIALIZED VIEW ${rowsOf(name)} RENAME TO ${quoteName(name)}`,
    ]),
    ...gated.flatMap(({ readers }) => readers),
    ...gated.map((_, index) => `DROP VIEW _gated_${index}`),
  ])
}
