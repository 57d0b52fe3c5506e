import { quoteName } from '@/lib/terrace/foundation/db/owner'
import { guardCalls } from '@/lib/terrace/foundation/db/sql/guard-calls'
import { as, type Statement, tryParse } from '@/lib/terrace/foundation/db/sql/parser'
import { toPooledQuery } from '@/lib/terrace/foundation/db/sql/pooled-query'
import { readShapes } from '@/lib/terrace/foundation/db/sql/table-shapes'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { batchesFor } from './apply-batches'
import type { Runner } from './apply-migrations'
import { dropsKey, inPlaceOfDrop, partDropOfKey } from './drop-key'
import { runKeepingCasts } from './enum-casts'
import { forEachTenant, keysIn, setKey } from './for-each-tenant'
import { describeEscape, findEscapes } from './isolation/find-escapes'
import { uncoverMaterializedViews } from './isolation/materialized-views'
import { secureSchema } from './isolation/secure-schema'
import type { Site } from './isolation/site'
import { NotPooled, runPooled } from './pooled/run-pooled'
import { withinSchema } from './run-script'
import { materializedViewsOf, type TenantScript, whereMade } from './script/tenant-scripts'

function guarded(statement: Statement): Statement {
  const sql = guardCalls(statement.sql)
  return sql === statement.sql
    ? statement
    : { ...statement, sql, node: tryParse(sql) ?? statement.node }
}

async function runOwn(site: Site, statements: Statement[]): Promise<void> {
  const batch: string[] = []
  const flush = (): Promise<void> => runKeepingCasts(site.sql, site.schema, batch.splice(0))
  for (const statement of statements) {
    if (!dropsKey(statement)) batch.push(...withinSchema(site, statement))
    else await flush().then(async () => batch.push(...(await inPlaceOfDrop(site, statement))))
  }
  await flush()
}

async function refuseEscapes(site: Site, scripts: TenantScript[]): Promise<void> {
  const causes = (await findEscapes(site)).map((escape) => {
    const where = whereMade(scripts, escape.name)
    return `${describeEscape(escape)}${where ? ` See ${where}` : ''}`
  })
  if (causes.length > 0)
    throw site.isPooled ? new NotPooled(causes) : new SetupError(causes.join('\n'))
}

/** Runs tenant migrations in one schema, and guards whatever they make. */
export function tenantRunner(
  site: Site,
  scripts: TenantScript[],
  dataKeys?: string[],
): Runner<TenantScript> {
  const { sql, schema, searchPath, isPooled } = site
  const keys = async (): Promise<string[]> => dataKeys ?? keysIn(site)
  const materializedViews = materializedViewsOf(scripts)

  return {
    searchPath,
    applyBatches: batchesFor(site),
    statementsOf: ({ statements }) => statements.own,
    mayBlock: (node) => materializedViews.includes(as('IndexStmt', node)?.relation?.relname ?? ''),
    async afterBegin() {
      if (!isPooled) await setKey(site, site.dataKey())
      if (materializedViews.length > 0) await uncoverMaterializedViews(site)
    },
    async run(statements, script) {
      const ready = statements.map(guarded).flatMap(partDropOfKey)
      return isPooled ? runPooled(site, ready, script, await keys()) : runOwn(site, ready)
    },
    async secure() {
      await refuseEscapes(site, scripts)
      await secureSchema(site)
    },
    async finish({ statements: { data } }) {
      if (data.length === 0) return
      const shapes = isPooled && (await readShapes(sql))
      const texts = data
        .map(guarded)
        .map((each) => (shapes ? toPooledQuery(each.sql, shapes) : each.sql))
      await forEachTenant(site, await keys(), texts)
    },
    abandon: () => sql.query(`DROP SCHEMA ${quoteName(schema)} CASCADE`),
  }
}
