// Whatever runs on its own in a schema: defaults, functions and triggers.
import { quoteName } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA, TRACKING_TRIGGER } from '@/lib/terrace/foundation/db/placement'
import { guardCalls } from '@/lib/terrace/foundation/db/sql/guard-calls'
import { IS_NO_CAST } from '../enum-casts'
import { selectIn } from '../schema-objects'
import { type Repair, repair, type Site } from './site'

type Found = { kind: keyof typeof repairs; name: string; relation: string; definition: string }

const NOT_COPYING = `NOT ${SHARD_SCHEMA}.is_copying()`
const KEEP_KEY = '_keep_key'

const UNGUARDED = `
  SELECT 'default' AS kind, attname::text AS name, r.oid::regclass::text AS relation, pg_get_expr(adbin, r.oid) AS definition
  FROM relations r JOIN pg_attrdef ON adrelid = r.oid JOIN pg_attribute ON (attrelid, attnum) = (r.oid, adnum)
  WHERE pg_get_expr(adbin, r.oid) ~ '(?<!${SHARD_SCHEMA}\\.)\\mnextval\\('
  UNION ALL
  SELECT 'function', p.oid::regprocedure::text, '', '' FROM objects JOIN pg_proc p ON p.oid = objid
  WHERE classid = 'pg_proc'::regclass AND ${IS_NO_CAST} AND NOT coalesce(proconfig, '{}') @> ARRAY['search_path=' || $2]
    AND prolang IN (SELECT oid FROM pg_language WHERE lanname IN ('sql', 'plpgsql'))
  UNION ALL
  SELECT 'trigger', tgname, r.oid::regclass::text, pg_get_triggerdef(t.oid)
  FROM relations r JOIN pg_trigger t ON tgrelid = r.oid
  WHERE relkind <> 'v' AND NOT tgisinternal AND tgparentid = 0 AND tgenabled IN ('O', 'A') AND tgname NOT IN ('${KEEP_KEY}', '${TRACKING_TRIGGER}')
    AND strpos(pg_get_triggerdef(t.oid), '${NOT_COPYING}') = 0
  UNION ALL
  SELECT DISTINCT 'key', relname, r.oid::regclass::text, '' FROM relations r JOIN pg_constraint ON conrelid = r.oid
  WHERE $3 AND confupdtype = 'n' AND conparentid = 0 AND data_key = ANY (conkey)
    AND NOT EXISTS (SELECT FROM pg_trigger WHERE tgrelid = r.oid AND tgname = '${KEEP_KEY}')`

const repairs = {
  /** A serial column takes its values through the guard, since there is no grant on its sequence. */
  default: ({ name, relation, definition }: Found): string[] => [
    `ALTER TABLE ${relation} ALTER ${quoteName(name)} SET DEFAULT ${guardCalls(definition)}`,
  ],

  /** A cascade runs a trigger as the owner, whom only its path then keeps in its own schema. */
  function: ({ name }: Found, { searchPath }: Site): string[] => [
    `ALTER ROUTINE ${name} SET search_path = ${searchPath}`,
  ],

  /** It has done its work on a row once, and must not do so again when the row is moved. */
  trigger: ({ name, relation, definition }: Found): string[] => [
    `DROP TRIGGER ${quoteName(name)} ON ${relation}`,
    definition.replace(
      /(FOR EACH (?:ROW|STATEMENT)) (?:WHEN (.*) )?(EXECUTE FUNCTION)/s,
      (_, head: string, condition: string | undefined, tail: string) =>
        `${head} WHEN (${NOT_COPYING}${condition ? ` AND ${condition}` : ''}) ${tail}`,
    ),
  ],

  key: ({ relation }: Found): string[] => [
    `CREATE TRIGGER ${KEEP_KEY} BEFORE UPDATE ON ${relation} FOR EACH ROW WHEN (NEW.data_key IS NULL)
     EXECUTE FUNCTION ${SHARD_SCHEMA}.keep_key()`,
  ],
}

/** Names are as the site's search path shows them. */
export async function codeRepairs(site: Site): Promise<Repair[]> {
  const { sql, schema, searchPath, isPooled } = site
  const found = await selectIn<Found>(sql, schema, UNGUARDED, searchPath, isPooled)
  return found.flatMap((each) =>
    repair(`${each.kind} ${each.name}`, ...repairs[each.kind](each, site)),
  )
}
