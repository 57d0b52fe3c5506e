// What Prisma's diff cannot know to write.
import { quoteName } from '@/lib/terrace/foundation/db/owner'
import { as, findAll, parseScript } from '@/lib/terrace/foundation/db/sql/parser'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import type { Site } from './isolation/site'
import { listedExtensions, readModels } from './prisma-models'
import type { Migration } from './read-migrations'
import { selectIn } from './schema-objects'
import { SHARED_MARK } from './script/shared-statements'
import { extensionsOf, tenantScripts } from './script/tenant-scripts'

const markOf = (table: string): string =>
  `COMMENT ON TABLE ${quoteName(table)} IS '${SHARED_MARK}';`

/** Returns the tables that are shared so far. Rows cannot change sides, so neither can a table. */
async function checkShared({ sql, schema }: Site): Promise<string[]> {
  const tables = await selectIn<{ name: string; isShared: boolean }>(
    sql,
    schema,
    `SELECT relname AS name, obj_description(oid, 'pg_class') IS NOT DISTINCT FROM $2 AS "isShared"
     FROM relations WHERE relkind IN ('r', 'p')`,
    SHARED_MARK,
  )
  const causes = readModels().flatMap(({ name, table, isShared }) => {
    if (!tables.some((each) => each.name === table && each.isShared !== isShared)) return []
    return isShared
      ? `The model ${name} is marked @shared, but each tenant has its table. Make a new model. Or, if no tenant has had the migration that makes the table, add to that: ${markOf(table)}`
      : `The model ${name} has a shared table, but no longer says /// @shared. Put that back, or make a new model.`
  })
  if (causes.length > 0) throw new SetupError(causes.join('\n'))
  return tables.filter(({ isShared }) => isShared).map(({ name }) => name)
}

/** The new tables of shared models, and those that Prisma makes to join two of them. */
function newlyShared(diff: string, before: string[]): string[] {
  const nodes = parseScript(diff).map(({ node }) => node)
  const shared = [
    ...before,
    ...readModels().flatMap(({ table, isShared }) => (isShared ? table : [])),
  ]
  const targetsOf = (table: string): string[] =>
    nodes
      .filter((node) => as('AlterTableStmt', node)?.relation?.relname === table)
      .flatMap((node) =>
        findAll('Constraint', node).flatMap(({ pktable }) => pktable?.relname ?? []),
      )
  const joinsShared = (table: string): boolean =>
    table.startsWith('_') &&
    targetsOf(table).filter((target) => shared.includes(target)).length === 2

  return nodes
    .flatMap((node) => as('CreateStmt', node)?.relation?.relname ?? [])
    .filter((table) => shared.includes(table) || joinsShared(table))
}

export async function completeMigration(
  diff: string,
  site: Site,
  existing: Migration[],
): Promise<string> {
  // Prisma leaves out an extension that this database has, though the next may lack it.
  const known = extensionsOf(tenantScripts(existing))
  const extensions = listedExtensions()
    .filter((name) => !known.includes(name))
    .map((name) => `CREATE EXTENSION IF NOT EXISTS ${quoteName(name)};`)
  const rest = diff.replace(/^-- CreateExtension\n.*\n/gm, '')
  const marks = newlyShared(diff, await checkShared(site)).map(markOf)

  const parts = [
    ...extensions.map((line) => `-- CreateExtension\n${line}`),
    rest.trim(),
    ...marks.map((line) => `-- ShareTable\n${line}`),
  ]
  return `${parts.filter(Boolean).join('\n\n')}\n`
}
