import type { Sql } from '@/lib/terrace/foundation/db/owner'
import { pendingMigrations, readHistory } from '../history'
import { applyTenantMigrations } from '../migrate-schema'
import { stepsOf } from '../migration-steps'
import type { Migration } from '../read-migrations'
import { withScratchSchema } from '../scratch-schema'
import { tenantScripts } from '../script/tenant-scripts'
import { NotPooled } from './run-pooled'

/**
 * A migration that commits in parts could be half applied before a statement turns out to have no
 * translation. So it is first tried on a copy of the structure, and throws only for that reason.
 */
export async function tryPooled(sql: Sql, schema: string, migrations: Migration[]): Promise<void> {
  const pending = pendingMigrations(tenantScripts(migrations), await readHistory(sql, schema))
  const hasParts = pending.some(
    ({ statements, data }) => stepsOf(statements.own, { mayBlock: () => false, data }).length > 1,
  )
  if (!hasParts) return

  const applied = migrations.filter(({ name }) => !pending.some((each) => each.name === name))
  await withScratchSchema('pooled', applied, (site) =>
    applyTenantMigrations(site.sql, site, migrations, {
      sharedSchema: site.sharedSchema,
      dataKeys: [site.dataKey()],
    }),
  ).catch((error: unknown) => {
    if (error instanceof NotPooled) throw error
  })
}
