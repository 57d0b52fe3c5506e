import { randomUUID } from 'node:crypto'
import { type ControlDb, type Isolation, withControl } from '@/lib/terrace/foundation/db/control'
import { failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { commitIfOk } from '@/lib/terrace/foundation/results/roll-back'
import { regionOf } from '@/lib/terrace/management/moves/plan-move'
import { type OnPlan, planOf } from '@/lib/terrace/tenancy/plans/plan'
import { isolationOf, reservePlace } from '@/lib/terrace/tenancy/shards/choose-place'
import { lockCapacity } from '@/lib/terrace/tenancy/shards/shards'
import { type Tenant, tenantFields, toTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { lineageOf, lockParent } from '@/lib/terrace/tenancy/tenants/tree'
import { isHeldByOther } from './check-slug'

export type Reservation = OnPlan & {
  /** For a tenant that is restored. */
  id?: string
  slug: string
  name: string
  /** In place of the plan's level. */
  isolation?: Isolation
  shard?: string
  region?: string | null
  /** Makes it a sub-tenant, on its root's plan and in its parent's region. */
  parentId?: string
}

/** Records the tenant and its place before anything is built, so whatever is built can be found. */
export function reserveTenant(wanted: Reservation): Promise<Result<Tenant>> {
  const { id = randomUUID(), slug, name, parentId, shard } = wanted
  return commitIfOk(withControl, async (db: ControlDb) => {
    const parent = parentId ? await lockParent(db, parentId, { count: 1, depth: 1 }) : ok()
    if (!parent.ok) return parent
    await lockCapacity(db)
    if ((await db.tenant.count({ where: { slug } })) || (await isHeldByOther(db, slug)))
      return failField('slug', 'slug.taken')

    const { key: plan, version: planVersion } = planOf(parent.value ?? wanted)
    const ancestorIds = parent.value ? lineageOf(parent.value) : []
    const isolation = wanted.isolation ?? isolationOf({ plan, planVersion, ancestorIds })
    const region = wanted.region ?? (parent.value && (await regionOf(db, parent.value)))
    const place = await reservePlace(db, id, {
      plan,
      isolation,
      region,
      shard,
      lineage: [...ancestorIds, id],
    })
    if (!place.ok) return place

    const row = await db.tenant.create({
      data: {
        id,
        slug,
        name,
        plan,
        planVersion,
        parentId,
        ancestorIds,
        isolation,
        ...place.value,
        status: 'provisioning',
        dataKey: randomUUID(),
      },
      select: tenantFields,
    })
    return ok(toTenant(row))
  })
}
