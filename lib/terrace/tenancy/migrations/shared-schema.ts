// Reference data that a shard has once: every tenant reads it, and none writes it.
import { isCitus } from '@/lib/terrace/foundation/db/citus'
import { quoteName, quoteText } from '@/lib/terrace/foundation/db/owner'
import { applyMigrations, type Runner } from './apply-migrations'
import type { Repair, Site } from './isolation/site'
import { runScript } from './run-script'
import { selectIn } from './schema-objects'
import type { TenantScript } from './script/tenant-scripts'

export const sharedScripts = (scripts: TenantScript[]): TenantScript[] =>
  scripts.filter(({ statements }) => statements.shared.length > 0)

/** The site's path without the tenant's own schema. */
export const sharedPath = ({ searchPath }: Site): string => searchPath.replace(/^.*?, /, '')

export async function sharedRepairs({ sql, sharedSchema, login }: Site): Promise<Repair[]> {
  // A distributed schema can join, and refer to, only a table that every worker has.
  const isLocal = (await isCitus(sql))
    ? "NOT EXISTS (SELECT FROM pg_dist_partition WHERE logicalrelid = r.oid AND repmodel = 't')"
    : 'false'
  const tables = await selectIn<{ name: string; isLocal: boolean }>(
    sql,
    sharedSchema,
    `SELECT * FROM (
       SELECT format('%I.%I', $1, relname) AS name, ${isLocal} AS "isLocal",
         has_schema_privilege($2, $1, 'USAGE') AND has_table_privilege($2, r.oid, 'SELECT')
           AND NOT has_table_privilege($2, r.oid, 'DELETE, TRUNCATE, TRIGGER')
           AND NOT has_any_column_privilege($2, r.oid, 'INSERT, UPDATE') AS sound
       FROM relations r WHERE relkind IN ('r', 'p') ORDER BY r.oid) tables
     WHERE "isLocal" OR NOT sound`,
    login,
  )
  return tables.map(({ name, isLocal }) => ({
    subject: `shared table ${name}`,
    statements: [
      ...(isLocal ? [`SELECT create_reference_table(${quoteText(name)})`] : []),
      `REVOKE ALL ON ${name} FROM PUBLIC, ${quoteName(login)}`,
      `GRANT SELECT ON ${name} TO ${quoteName(login)}`,
      `GRANT USAGE ON SCHEMA ${quoteName(sharedSchema)} TO ${quoteName(login)}`,
    ],
  }))
}

export async function secureShared(site: Site): Promise<void> {
  await runScript(
    site.sql,
    (await sharedRepairs(site)).flatMap(({ statements }) => statements),
  )
}

export function sharedRunner(site: Site): Runner<TenantScript> {
  return {
    searchPath: sharedPath(site),
    statementsOf: ({ statements }) => statements.shared,
    run: (statements) =>
      runScript(
        site.sql,
        statements.map(({ sql }) => sql),
      ),
    secure: () => secureShared(site),
  }
}

/** Returns the names of the migrations that it applied. */
export async function migrateShared(
  site: Site,
  scripts: TenantScript[],
  runner = sharedRunner(site),
): Promise<string[]> {
  const wanted = sharedScripts(scripts)
  return wanted.length > 0 ? applyMigrations(site.sql, site.sharedSchema, wanted, runner) : []
}
