import type { Placed } from '@/lib/terrace/foundation/db/placement'
import { migrateSchema } from '@/lib/terrace/tenancy/migrations/migrate-schema'
import { maySeed } from '@/lib/terrace/tenancy/migrations/pooled/effect'
import type { Migration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { tenantScripts } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import { copyAll } from '@/lib/terrace/tenancy/transfer/replace-all'
import { checkVersion, withRows } from '@/lib/terrace/tenancy/transfer/with-rows'
import { withStaging } from './placements'

/**
 * A pooled tenant joins a schema whose migrations have run. So if they insert rows, they are run
 * again in a schema of the tenant's own, and what they leave there is copied.
 */
export async function seedPooled(tenant: Placed, migrations: Migration[]): Promise<void> {
  if (tenant.placement.isolation !== 'pooled') return
  if (!tenantScripts(migrations).some(({ statements }) => statements.own.some(maySeed))) return

  await withStaging(tenant, async (staging) => {
    await migrateSchema(staging, migrations)
    await withRows(tenant.placement, 'write', async (target) => {
      await checkVersion(tenant, migrations)
      await withRows(staging, 'read', (source) => copyAll(source, target))
    })
  })
}
