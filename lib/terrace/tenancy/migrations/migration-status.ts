import { control } from '@/lib/terrace/foundation/db/control'
import { checkChosen, type Chosen, slugIn } from '@/lib/terrace/tenancy/tenants/chosen'
import { whole } from '@/lib/terrace/tenancy/tenants/tenant'
import { pendingMigrations } from './history'
import { controlHistory } from './migrate-control'
import { tenantsBehind } from './migrate-tenants'
import { type Migration, readMigrations } from './read-migrations'

export type MigrationStatus = {
  control: { pending: string[] }
  /** Null while the control plane is behind, and so cannot be asked. */
  tenants: {
    total: number
    behind: { slug: string; pending: string[]; error: string | null }[]
  } | null
}

/**
 * A tenant at version N has the first N of these. That is not the order of their names: an upgrade
 * or an imported history can bring a migration that is dated before those already applied.
 */
export async function namesByArrival(migrations: Migration[]): Promise<string[]> {
  const names = migrations.map(({ name }) => name)
  const applied = await control().tenantMigration.findMany({
    where: { name: { in: names } },
    orderBy: [{ firstAppliedAt: 'asc' }, { name: 'asc' }],
  })
  return [...new Set([...applied.map(({ name }) => name), ...names])]
}

export async function migrationStatus(chosen?: Chosen): Promise<MigrationStatus> {
  const pending = pendingMigrations(readMigrations('control'), await controlHistory())
  const status = { control: { pending: pending.map(({ name }) => name) } }
  if (pending.length > 0) return { ...status, tenants: null }

  await checkChosen(chosen)
  const migrations = readMigrations('tenant')
  const names = await namesByArrival(migrations)
  const behind = (await tenantsBehind(migrations, chosen)).map((tenant) => ({
    slug: tenant.slug,
    pending: names.slice(tenant.schemaVersion),
    error: tenant.migrationError,
  }))
  const total = await control().tenant.count({ where: { ...whole, slug: slugIn(chosen) } })
  return { ...status, tenants: { total, behind } }
}
