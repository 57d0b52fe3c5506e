import { log } from '@/lib/terrace/foundation/core/log'
import { control, controlPool, withControl } from '@/lib/terrace/foundation/db/control'
import { isLocked } from '@/lib/terrace/foundation/db/locks'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { purgeFiles } from '@/lib/terrace/kernel/files/sync-files'
import { releaseDomains } from '@/lib/terrace/management/domains/sync-host'
import { dropAbandonedCopies } from '@/lib/terrace/management/rehearsal/leftovers'
import { removePlacement } from '@/lib/terrace/tenancy/placements/placements'
import { forgetDropped } from '@/lib/terrace/tenancy/shards/dedicated-database'
import { slugLock, withSlugLock } from '@/lib/terrace/tenancy/tenants/slug-lock'
import { tenantFields, toTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { runHooks } from './lifecycle'

const unfinished = { status: { in: ['provisioning' as const, 'discarding' as const] } }

/** Removes the unfinished or purged tenant with this slug, if there is one. The caller holds the slug's lock. */
export async function discardUnfinished(slug: string): Promise<void> {
  // Marked first, so that a process which lost its lock but lives on can no longer finish it.
  const [row] = await control().tenant.updateManyAndReturn({
    where: { slug, ...unfinished },
    data: { status: 'discarding' },
    select: { ...tenantFields, step: true },
  })
  if (!row) return

  const tenant = toTenant(row)
  if (row.step !== 'database' && row.step !== 'schema') {
    const hooks = await runHooks('purged', tenant)
    if (!hooks.ok && tenant.deletedAt)
      throw new SetupError(`A hook failed to purge ${slug}. It will be tried again.`)
  }
  await removePlacement(tenant)
  if (tenant.deletedAt) await dropAbandonedCopies() // One of them may hold its rows.
  await purgeFiles(tenant.id)
  await withControl(async (db) => {
    await releaseDomains(db, tenant.id)
    await db.tenant.delete({ where: { id: tenant.id } })
    await forgetDropped(db, row.shard.name)
  })
}

/** Clears away what sign-ups and purges left when their process died. Sub-tenants go first. */
export async function discardAbandoned(): Promise<void> {
  const tenants = await control().tenant.findMany({
    where: unfinished,
    select: { slug: true, ancestorIds: true },
  })
  for (const { slug } of tenants.sort(deepestFirst)) {
    if (await isLocked(controlPool(), slugLock(slug))) continue
    await withSlugLock(slug, () => discardUnfinished(slug)).catch((err: unknown) =>
      log().warn({ err, tenant: slug }, 'What is left of a tenant could not be cleared yet'),
    )
  }
}

export function deepestFirst(a: { ancestorIds: string[] }, b: { ancestorIds: string[] }): number {
  return b.ancestorIds.length - a.ancestorIds.length
}
