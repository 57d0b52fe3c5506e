import { control } from '@/lib/terrace/foundation/db/control'
import { whole } from '@/lib/terrace/tenancy/tenants/tenant'
import { pendingMigrations } from './history'
import { controlHistory } from './migrate-control'
import { tenantsBehind } from './migrate-tenants'
import { readMigrations } from './read-migrations'

export type MigrationStatus = {
  control: { pending: string[] }
  /** Null while the control plane is behind, and so cannot be asked. */
  tenants: {
    total: number
    behind: { slug: string; pending: string[]; error: string | null }[]
  } | null
}

export async function migrationStatus(slug?: string): Promise<MigrationStatus> {
  const pending = pendingMigrations(readMigrations('control'), await controlHistory())
  const status = { control: { pending: pending.map(({ name }) => name) } }
  if (pending.length > 0) return { ...status, tenants: null }

  const migrations = readMigrations('tenant')
  // An app's own history may be dated before migrations that tenants already have.
  const applied = new Set((await control().tenantMigration.findMany()).map(({ name }) => name))
  const names = migrations.map(({ name }) => name).sort((a, b) => +applied.has(b) - +applied.has(a))
  const behind = (await tenantsBehind(migrations, slug)).map((tenant) => ({
    slug: tenant.slug,
    pending: names.slice(tenant.schemaVersion),
    error: tenant.migrationError,
  }))
  const total = await control().tenant.count({ where: { ...whole, slug } })
  return { ...status, tenants: { total, behind } }
}
