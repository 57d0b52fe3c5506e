import { product, type Product } from '@/lib/terrace/foundation/core/product'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { cached } from '@/lib/terrace/foundation/db/cached'
import { control } from '@/lib/terrace/foundation/db/control'
import type { Problem } from '@/lib/terrace/foundation/results/result'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { lineageOf } from '@/lib/terrace/tenancy/tenants/tree'

type DowntimeReason = 'maintenance' | 'paused' | 'deleted' | 'updating'

/** Why requests are turned away. */
export type Downtime = {
  reason: DowntimeReason
  /** What the operator wrote. */
  note?: string | null
  /** When it is expected to open or, if it is deleted, when it is purged. */
  until?: Date | null
}

const installation = cached({
  name: 'installation',
  tags: () => ['installation'],
  load: () => control().installation.findFirstOrThrow(),
})

/** Present while the whole app is down. */
export async function appDowntime(): Promise<Downtime | undefined> {
  const { pausedAt, pauseNote, pausedUntil } = await installation()
  return pausedAt ? { reason: 'maintenance', note: pauseNote, until: pausedUntil } : undefined
}

/** A schema that is ahead of this release is open: migrations keep the release before working. */
const isBehind = ({ schemaVersion }: Tenant): boolean =>
  schemaVersion < readMigrations('tenant').length

export async function downtimeOf(tenant: Tenant): Promise<Downtime | undefined> {
  if (tenant.status !== 'active') {
    const lineage = await Promise.all(lineageOf(tenant).map((id) => tenantById(id)))
    const deletedAt = lineage.findLast((each) => each?.deletedAt)?.deletedAt
    if (tenant.status === 'deleted')
      return { reason: 'deleted', until: deletedAt && purgeDate(deletedAt, await product()) }
    const paused = lineage.findLast((each) => each?.pausedAt)
    return { reason: 'paused', note: paused?.pauseNote, until: paused?.pausedUntil }
  }
  return (await appDowntime()) ?? (isBehind(tenant) ? { reason: 'updating' } : undefined)
}

/** Why even support access does not open the tenant. A pause or maintenance can hide an update. */
export function closedToSupport(tenant: Tenant): 'deleted' | 'updating' | undefined {
  if (tenant.status === 'deleted') return 'deleted'
  return isBehind(tenant) ? 'updating' : undefined
}

export function downtimeProblem({ reason, note, until }: Downtime): Problem {
  const usual = reason === 'updating' ? 15 : 300
  const left = until ? Math.ceil((until.getTime() - Date.now()) / SECOND) : 0
  return {
    code: `closed.${reason}`,
    params: { note: note ?? '', seconds: left > 0 ? left : usual },
  }
}

/** When a tenant that was deleted then is purged. */
export function purgeDate(deletedAt: Date, { RECOVERY_PERIOD }: Product): Date {
  return new Date(deletedAt.getTime() + RECOVERY_PERIOD)
}
