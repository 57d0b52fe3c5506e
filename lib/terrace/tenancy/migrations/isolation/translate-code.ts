// A pooled schema whose rows still hold keys was not built by translation. Its views, functions and
// policies may compare with the key or rely on a global id, and would find nothing once rows are tagged.
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { toPooledQuery } from '@/lib/terrace/foundation/db/sql/pooled-query'
import { readShapes } from '@/lib/terrace/foundation/db/sql/table-shapes'
import { selectIn } from '../schema-objects'
import { OUR_POLICIES } from './row-policy'
import { type Repair, repair, type Site } from './site'

type Code = { name: string; definition: string; stub: string | null }

const CODE = `
  SELECT 'view ' || relname AS name, opening || pg_get_viewdef(r.oid, true) AS definition,
    opening || format('SELECT (NULL::%s).*', r.oid::regclass) AS stub
  FROM relations r,
    format('CREATE OR REPLACE VIEW %s WITH (%s) AS ', r.oid::regclass, array_to_string(reloptions, ', ')) AS opening
  WHERE relkind = 'v'
  UNION ALL
  SELECT 'function ' || proname, pg_get_functiondef(p.oid), NULL FROM objects JOIN pg_proc p ON p.oid = objid
  WHERE classid = 'pg_proc'::regclass AND prokind IN ('f', 'p')
  UNION ALL
  SELECT 'policy ' || polname, concat(format('ALTER POLICY %I ON %s', polname, r.oid::regclass),
    ' USING (' || pg_get_expr(polqual, r.oid) || ')', ' WITH CHECK (' || pg_get_expr(polwithcheck, r.oid) || ')'), NULL
  FROM relations r JOIN pg_policy ON polrelid = r.oid WHERE polname <> ALL ($2)`

/** What runs before and after the keys change. A view that depends on one is a stub meanwhile. */
export async function translateCode(site: Site): Promise<Record<'before' | 'after', Repair[]>> {
  const shapes = await readShapes(site.sql)
  const changed = (await selectIn<Code>(site.sql, site.schema, CODE, OUR_POLICIES))
    .filter(({ definition }) => !definition.includes(`${SHARD_SCHEMA}.tag(`))
    .map((code) => ({ ...code, translated: toPooledQuery(code.definition, shapes) }))
    .filter(({ definition, translated }) => translated !== definition)
  return {
    before: changed.flatMap(({ name, stub }) => repair(name, stub ?? false)),
    after: changed.flatMap(({ name, translated }) => repair(name, translated)),
  }
}
