import { failAll, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { clientOf } from '@/lib/terrace/kernel/rate-limits/client-ip'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { downtimeOf, downtimeProblem } from '@/lib/terrace/tenancy/downtime/downtime'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import type { Actor } from './caller'

/** Anyone at a tenant's host. Nothing about them has been checked. */
export type Visit = {
  tenant: Tenant
  ip?: string
  locale?: string
  actor?: Actor
  isAdmitted?: true
}

export const visitor: Actor = { kind: 'visitor', name: 'Visitor' }

/** Lets a request in, unless the tenant is closed or a rate limit is used up. It counts once. */
export async function admit(
  visit: Visit,
  purpose: 'read' | 'write' | 'webhook',
): Promise<Result<Visit>> {
  if (visit.isAdmitted) return ok(visit)
  const { tenant, ip = 'unknown' } = visit
  const downtime = await downtimeOf(tenant)
  if (downtime) return failAll([downtimeProblem(downtime)])

  const client = `${tenant.id} ${clientOf({ ip })}`
  const charges = {
    read: { publicReadsPerClient: client },
    write: { publicWritesPerClient: client, publicWritesPerTenant: tenant.id },
    webhook: { incomingWebhooksPerClient: client },
  }
  const counted = await rateLimit(charges[purpose])
  return counted.ok ? ok({ ...visit, isAdmitted: true }) : counted
}
