import { control } from '@/lib/terrace/foundation/db/control'
import { asOwner, type Sql } from '@/lib/terrace/foundation/db/owner'
import type { Placement } from '@/lib/terrace/foundation/db/placement'
import { applyMigrations, type Runner } from './apply-migrations'
import { installExtensions } from './extensions'
import { openSite } from './isolation/site'
import type { Migration } from './read-migrations'
import { extensionsOf, type TenantScript, tenantScripts } from './script/tenant-scripts'
import { seedShared } from './seed-shared'
import { migrateShared, sharedRunner } from './shared-schema'
import { tenantRunner } from './tenant-runner'

type Options = {
  create?: boolean
  /** The tenants whose rows it holds. By default, those that are placed in it. */
  dataKeys?: string[]
  /** For a trial, which must leave the shard's shared tables alone. */
  sharedSchema?: string
  /** For a rehearsal, which looks on. */
  watch?: (runner: Runner<TenantScript>) => Runner<TenantScript>
}

/** Applies tenant migrations over this connection: first what the whole database needs for them. */
export async function applyTenantMigrations(
  sql: Sql,
  placement: Placement,
  migrations: Migration[],
  { create, dataKeys, sharedSchema, watch = (runner) => runner }: Options = {},
): Promise<string[]> {
  const scripts = tenantScripts(migrations)
  await installExtensions(sql, placement, extensionsOf(scripts))
  const site = await openSite(sql, placement, sharedSchema)
  if ((await migrateShared(site, scripts, watch(sharedRunner(site)))).length > 0 && !sharedSchema)
    await seedShared(placement.shard)
  return applyMigrations(sql, placement.schema, scripts, {
    ...watch(tenantRunner(site, scripts, dataKeys)),
    create,
  })
}

/** Notes that some schema has these, so that an edit is noticed without visiting any. */
export async function rememberMigrations(migrations: Migration[]): Promise<void> {
  // Every new tenant comes by here, and `createMany` takes ten times as long over hundreds of rows.
  await control().$executeRaw`
    INSERT INTO control.tenant_migrations (name, checksum)
    SELECT * FROM unnest(${migrations.map(({ name }) => name)}::text[], ${migrations.map(({ checksum }) => checksum)}::text[])
    ON CONFLICT DO NOTHING`
}

/** Brings a tenant's schema up to date, making it if need be. Returns the names that it applied. */
export async function migrateSchema(
  placement: Placement,
  migrations: Migration[],
  { afterwards, ...options }: Options & { afterwards?: (sql: Sql) => Promise<void> } = {},
): Promise<string[]> {
  async function work(sql: Sql): Promise<string[]> {
    const names = await applyTenantMigrations(sql, placement, migrations, options)
    await afterwards?.(sql)
    return names
  }
  // Pipelined, so that a new schema gets its migrations in batches.
  const applied = await asOwner(placement.shard, work, { pipeline: true })
  await rememberMigrations(migrations)
  return applied
}
