import { type ControlDb, type Isolation, withControl } from '@/lib/terrace/foundation/db/control'
import type { Placed } from '@/lib/terrace/foundation/db/placement'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { commitIfOk } from '@/lib/terrace/foundation/results/roll-back'
import { recordInControl, type Source } from '@/lib/terrace/kernel/audit/record'
import { reservePlace } from '@/lib/terrace/tenancy/shards/choose-place'
import { lockCapacity } from '@/lib/terrace/tenancy/shards/shards'
import { findTenant, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { lineageOf } from '@/lib/terrace/tenancy/tenants/tree'

export type MoveTarget = { isolation?: Isolation; shard?: string; region?: string | null }

export async function regionOf(db: ControlDb, { placement }: Placed): Promise<string | null> {
  return (await db.shard.findUniqueOrThrow({ where: { name: placement.shard.name } })).region
}

async function isThere(
  db: ControlDb,
  tenant: Tenant,
  { isolation, shard: name, region }: MoveTarget,
): Promise<boolean> {
  const now = await db.shard.findUniqueOrThrow({ where: { name: tenant.placement.shard.name } })
  if (isolation !== tenant.placement.isolation || (region && region !== now.region)) return false
  if (!name || name === now.name) return true
  // A tenant's own database is on no shard, but beside one.
  const beside = isolation === 'database' && (await db.shard.findUnique({ where: { name } }))
  return beside ? beside.server === now.server && beside.region === now.region : false
}

/** A shard beside the tenant's own database, or else the one that it is on. */
async function nearest(
  db: ControlDb,
  { placement: { shard } }: Tenant,
): Promise<string | undefined> {
  const shards = await db.shard.findMany({
    where: { server: shard.server, dedicated: false },
    orderBy: { createdAt: 'asc' },
  })
  return (shards.find(({ name }) => name === shard.name) ?? shards[0])?.name
}

/**
 * Records a move and takes the room for it. False if the tenant is there already, unless it must
 * `leave`. What the wish leaves out stays as it is.
 */
export function planMove(
  source: Source & { tenant: { id: string } },
  wish: MoveTarget,
  { leave = false } = {},
): Promise<Result<boolean>> {
  const { id: tenantId } = source.tenant
  return commitIfOk(withControl, async (db: ControlDb) => {
    await lockCapacity(db)
    const tenant = await findTenant({ id: tenantId }, db)
    if (!tenant) return fail('notFound')
    await db.move.deleteMany({ where: { tenantId, step: 'failed' } })
    if (await db.move.count({ where: { tenantId } })) return fail('move.underWay')

    const { shard, schema, isolation: fromIsolation } = tenant.placement
    const isolation = wish.isolation ?? fromIsolation
    if (!leave && (await isThere(db, tenant, { ...wish, isolation }))) return ok(false)

    const place = await reservePlace(db, tenantId, {
      isolation,
      plan: tenant.plan,
      shard: wish.shard,
      lineage: lineageOf(tenant),
      region: wish.region ?? (await regionOf(db, tenant)),
      prefer: await nearest(db, tenant),
    })
    if (!place.ok) return place
    if (place.value.shardName === shard.name && isolation === fromIsolation) return ok(false)

    const to = {
      toShard: place.value.shardName,
      toSchema: place.value.schema,
      toIsolation: isolation,
    }
    await db.move.create({
      data: {
        tenantId,
        step: 'queued',
        fromShard: shard.name,
        fromSchema: schema,
        fromIsolation,
        ...to,
      },
    })
    await recordInControl(db, source, 'workspace.moveBegun', { isolation })
    return ok(true)
  })
}
