import { randomUUID } from 'node:crypto'
import { type ControlDb, type Isolation, withControl } from '@/lib/db/control'
import { regionOf } from '@/lib/moves/plan-move'
import { failField, ok, type Result } from '@/lib/operations/result'
import { commitIfOk } from '@/lib/operations/roll-back'
import { type OnPlan, planOf } from '@/lib/plans/plan'
import { levelOf, reservePlace } from '@/lib/shards/choose-place'
import { lockCapacity } from '@/lib/shards/shards'
import { isHeldByOther } from './check-slug'
import { type Tenant, tenantFields, toTenant } from './tenant'
import { lineageOf, lockParent } from './tree'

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
    const isolation = wanted.isolation ?? levelOf({ plan, planVersion, ancestorIds })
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
