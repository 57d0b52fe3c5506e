import { control, type Control } from '@/lib/terrace/foundation/db/control'
import { type Placement, placementFields, toPlacement } from '@/lib/terrace/foundation/db/placement'

export const tenantFields = {
  ...placementFields,
  id: true,
  slug: true,
  name: true,
  plan: true,
  planVersion: true,
  graceEndsAt: true,
  trialEndsAt: true,
  trialPlan: true,
  wantedInterval: true,
  isLapsed: true,
  status: true,
  pausedAt: true,
  pauseNote: true,
  pausedUntil: true,
  deletedAt: true,
  ancestorIds: true,
  ownOptions: true,
  options: true,
  primaryDomain: true,
  requiresSso: true,
  requiresSecondFactor: true,
  maxSignInHours: true,
  schemaVersion: true,
  migrationError: true,
  createdAt: true,
} satisfies Control.TenantSelect

type Row = Control.TenantGetPayload<{ select: typeof tenantFields }>

export type Tenant = Omit<Row, keyof Placement> & {
  placement: Placement
  /** Known for a tenant from `findTenants`, as a request's is. */
  hasSubTenants?: boolean
}

/** Matches the tenants that are whole: neither still being made, nor being purged. */
export const whole = {
  status: { in: ['active', 'paused', 'deleted'] },
} satisfies Control.TenantWhereInput

export function toTenant({ shard, schema, isolation, dataKey, ...tenant }: Row): Tenant {
  return { ...tenant, placement: toPlacement({ shard, schema, isolation, dataKey }) }
}

/** Past the cache, and in the order in which they were made. */
export async function findTenants(
  where: Control.TenantWhereInput = {},
  db = control(),
): Promise<Tenant[]> {
  const rows = await db.tenant.findMany({
    where: { AND: [whole, where] },
    select: { ...tenantFields, _count: { select: { children: true } } },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  })
  return rows.map(({ _count, ...row }) => ({
    ...toTenant(row),
    hasSubTenants: _count.children > 0,
  }))
}

export async function findTenant(
  where: { id: string } | { slug: string },
  db = control(),
): Promise<Tenant | undefined> {
  return (await findTenants(where, db))[0]
}
