import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import { fail, failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { findRoom } from '@/lib/terrace/tenancy/shards/choose-place'
import { countOccupants } from '@/lib/terrace/tenancy/shards/dedicated-database'
import { readShards, type ShardLoad, unknownShard } from '@/lib/terrace/tenancy/shards/shards'
import { findTenants } from '@/lib/terrace/tenancy/tenants/tenant'
import { lineageOf } from '@/lib/terrace/tenancy/tenants/tree'

export type DrainPlan = {
  shard: ShardLoad
  target?: ShardLoad
  tenants: number
  /** Tenants' own databases on the same server, which are not on the shard and so stay. */
  databasesBeside: number
}

const NAMED = 5

/** Places every tenant of the shard on paper, and returns the slugs of those that find no room. */
async function findHomeless(
  db: ControlDb,
  shards: ShardLoad[],
  { name, region }: ShardLoad,
  to?: string,
): Promise<string[]> {
  const loads = shards.map((each) => ({
    ...each,
    capacity: each.name === name ? 0 : each.capacity,
  }))
  // One that is on its way out has its room already.
  const leaving = {
    step: { notIn: ['undo', 'failed'] },
    isCancelled: false,
    NOT: { toShard: name },
  }
  const homeless = []
  for (const tenant of await findTenants({ shardName: name, NOT: { move: leaving } }, db)) {
    const { isolation } = tenant.placement
    const wish = { isolation, region, plan: tenant.plan, shard: to, lineage: lineageOf(tenant) }
    const room = await findRoom(db, loads, wish)
    if (room.ok) {
      room.value.tenants++
      if (isolation !== 'pooled') room.value.schemas++
    } else homeless.push(tenant.slug)
  }
  return homeless
}

/** What draining the shard would do, or why it could not finish. Changes nothing. */
export async function planDrain(
  db: ControlDb,
  name: string,
  to?: string,
): Promise<Result<DrainPlan>> {
  const shards = await readShards(db)
  const shard = shards.find((each) => each.name === name)
  const target = shards.find((each) => each.name === to)
  if (!shard) return unknownShard(db, name)
  if (shard.dedicated) return fail('drain.dedicated', { shard: name })
  if (to && !target) return unknownShard(db, to, 'to')
  if (target === shard) return failField('to', 'drain.toItself')

  const homeless = await findHomeless(db, shards, shard, to)
  if (homeless.length > 0) {
    const slugs = homeless.slice(0, NAMED).join(', ') + (homeless.length > NAMED ? ', …' : '')
    const params = { count: homeless.length, slugs, shard: to ?? name, region: shard.region ?? '' }
    if (target) return failField('to', 'drain.noRoomThere', params)
    if (shard.reservedFor) return fail('drain.noReservedRoom', params)
    return fail(shard.region ? 'drain.noRoomInRegion' : 'drain.noRoom', params)
  }
  const beside = shards.filter(({ dedicated, server }) => dedicated && server === shard.server)
  return ok({
    shard,
    target,
    tenants: await countOccupants(db, name),
    databasesBeside: beside.length,
  })
}
