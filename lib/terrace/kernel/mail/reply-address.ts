import { control } from '@/lib/terrace/foundation/db/control'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { lineageOf } from '@/lib/terrace/tenancy/tenants/tree'

/** Where replies to a tenant's mail go: its own proven address, or else the nearest one above it. */
export async function replyAddressOf(tenant: Tenant): Promise<string | undefined> {
  const lineage = lineageOf(tenant)
  const proven = await control().replyAddress.findMany({
    where: { tenantId: { in: lineage }, email: { not: null } },
    select: { tenantId: true, email: true },
  })
  proven.sort((a, b) => lineage.indexOf(a.tenantId) - lineage.indexOf(b.tenantId))
  return proven.at(-1)?.email ?? undefined
}
