// Triggers on members and tenants queue `billing.sync` when the count below may have changed.

import { cached } from '@/lib/terrace/foundation/db/cached'
import { control } from '@/lib/terrace/foundation/db/control'
import { noInput } from '@/lib/terrace/foundation/input/fields'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { controlQuery } from '@/lib/terrace/kernel/operations/control-operation'
import { planOf } from '@/lib/terrace/tenancy/plans/plan'
import { type Interval, type Price, priceOf } from '@/lib/terrace/tenancy/plans/prices'

/** The people who are active anywhere in the tenant's tree, each once. An invitation costs nothing. */
export async function billedSeats(tenantId: string): Promise<number> {
  const [{ seats }] = await control().$queryRaw<[{ seats: number }]>`
    SELECT count(DISTINCT email)::int AS seats
    FROM control.members JOIN control.tenants t ON t.id = tenant_id
    WHERE is_active AND (t.id = ${tenantId}::uuid
      OR ancestor_ids @> ARRAY[${tenantId}::uuid] AND status IN ('active', 'paused'))`
  return Math.max(seats, 1)
}

const seatSubscription = cached({
  name: 'seatSubscription',
  tags: (tenantId: string) => [`billing:${tenantId}`],
  load: (tenantId) =>
    control().billing.findUnique({
      where: { tenantId, seats: { not: null } },
      select: { plan: true, planVersion: true, interval: true },
    }),
})

/** What one more member would cost, if anything. */
export const getSeatPrice = controlQuery({
  permission: 'members.manage',
  input: noInput,
  async run({ tenant }): Promise<Result<Price | undefined>> {
    const billing = await seatSubscription(tenant.ancestorIds[0] ?? tenant.id)
    if (!billing?.plan) return ok(undefined)
    const paidFor = planOf({ plan: billing.plan, planVersion: billing.planVersion ?? undefined })
    return ok(priceOf(paidFor, billing.interval as Interval))
  },
})
