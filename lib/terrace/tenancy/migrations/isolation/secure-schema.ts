import { quoteName } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { IS_NO_CAST } from '../enum-casts'
import { runScript } from '../run-script'
import { selectIn } from '../schema-objects'
import { codeRepairs } from './guard-code'
import { relationRepairs } from './guard-relations'
import { materializedViewRepairs } from './materialized-views'
import { holderOf } from './row-policy'
import { type Repair, repair, type Site } from './site'
import { tagRepairs } from './tag-rows'

async function schemaRepairs(site: Site): Promise<Repair[]> {
  const { sql, schema, login } = site
  const [found] = await selectIn<Record<'lacksHolder' | 'hasUnnotedFunctions' | 'isOpen', boolean>>(
    sql,
    schema,
    `SELECT has_schema_privilege($2, $1, 'USAGE') AS "isOpen",
       EXISTS (SELECT FROM relations WHERE relkind IN ('S', 'm'))
         AND obj_description(quote_ident($1)::regnamespace, 'pg_namespace') IS DISTINCT FROM $3 AS "lacksHolder",
       NOT has_functions AND EXISTS (
         SELECT FROM objects JOIN pg_proc p ON p.oid = objid WHERE classid = 'pg_proc'::regclass AND ${IS_NO_CAST}
       ) AS "hasUnnotedFunctions"
     FROM ${SHARD_SCHEMA}.settings`,
    login,
    holderOf(site),
  )
  return repair(
    `schema ${schema}`,
    Boolean(found?.lacksHolder) && `COMMENT ON SCHEMA ${quoteName(schema)} IS '${holderOf(site)}'`,
    Boolean(found?.hasUnnotedFunctions) &&
      `UPDATE ${SHARD_SCHEMA}.settings SET has_functions = true WHERE NOT has_functions`,
    !found?.isOpen && `GRANT USAGE ON SCHEMA ${quoteName(schema)} TO ${quoteName(login)}`,
  )
}

/** In order: views are made before they are opened, rows are tagged before the policies change, and the login comes in last. */
const guards = [materializedViewRepairs, tagRepairs, relationRepairs, codeRepairs, schemaRepairs]

/** Both of these need the site's search path, and a transaction. */
export async function secureSchema(site: Site): Promise<void> {
  for (const guard of guards)
    await runScript(
      site.sql,
      (await guard(site)).flatMap(({ statements }) => statements),
    )
}

/** The objects whose guards or grants are missing or changed. */
export async function findUnguarded(site: Site): Promise<string[]> {
  const found: Repair[] = []
  for (const guard of guards) found.push(...(await guard(site)))
  return [...new Set(found.map(({ subject }) => subject))]
}
