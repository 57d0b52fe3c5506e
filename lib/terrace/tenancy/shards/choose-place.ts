import { randomUUID } from 'node:crypto'
import { capacity } from '@/config/tenancy/limits'
import { log } from '@/lib/terrace/foundation/core/log'
import { product } from '@/lib/terrace/foundation/core/product'
import type { ControlDb, Isolation } from '@/lib/terrace/foundation/db/control'
import { installationName } from '@/lib/terrace/foundation/db/installation'
import { isolations, POOLED_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { choicesOf } from '@/lib/terrace/foundation/input/choices'
import { failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { type OnPlan, planOf } from '@/lib/terrace/tenancy/plans/plan'
import type { PlacementRequest } from './placement-policy'
import { lacksCreateDb, lockCapacity, readShards, type ShardLoad, unknownShard } from './shards'

export type PlacementChoice = PlacementRequest & {
  /** The tenant's ancestors, and then itself. */
  lineage: string[]
  /** A shard's name, in place of the policy's choice. */
  shard?: string
  /** Taken if it will do, so that a change of level does not also change the shard. */
  prefer?: string
}

/** Every isolation level, for a form to offer. */
export const levels = isolations

/** A group of tenants with shards of its own is placed nowhere else. */
function usable(shards: ShardLoad[], { lineage, isolation }: PlacementChoice): ShardLoad[] {
  const theirs = shards.filter(
    ({ reservedFor, dedicated, capacity }) =>
      lineage.includes(reservedFor ?? '') &&
      !(
        dedicated &&
        (isolation === 'database' || reservedFor === lineage.at(-1) || capacity === 0)
      ),
  )
  if (theirs.length === 0) return shards.filter(({ reservedFor }) => !reservedFor)
  const databases = theirs.filter(({ dedicated }) => dedicated)
  return databases.length > 0 ? databases : theirs
}

/** Chooses among `shards` as they are given, so that a caller can try many placements on paper. */
export async function findRoom(
  db: ControlDb,
  shards: ShardLoad[],
  wish: PlacementChoice,
): Promise<Result<ShardLoad>> {
  const { isolation, region, shard: name } = wish
  const databases = shards.filter(({ dedicated }) => dedicated).length
  if (isolation === 'database' && databases >= capacity.dedicatedDatabases) {
    return failField('plan', 'tenant.noDatabaseLeft')
  }
  const hasRoom = (shard: ShardLoad): boolean =>
    shard.capacity > (isolation === 'schema' ? shard.schemas : 0)

  if (name) {
    const named = shards.find((shard) => shard.name === name)
    if (!named) return unknownShard(db, name, 'shard')
    const owners = named.dedicated ? wish.lineage.slice(0, -1) : wish.lineage
    if (named.reservedFor && !owners.includes(named.reservedFor))
      return failField('shard', 'shard.reserved', { shard: name })
    if (hasRoom(named)) return ok(named)
    return failField('shard', 'shard.full', { shard: name, capacity: named.capacity })
  }

  const candidates = usable(shards, wish)
  const inRegion = candidates.filter(
    (shard) => !region || shard.reservedFor || shard.region === region,
  )
  if (region && inRegion.length === 0) {
    const regions = candidates.flatMap((shard) => shard.region ?? [])
    return failField('region', 'shard.noRegion', { region, ...choicesOf(regions, region) })
  }
  const { placementPolicy } = await product()
  const open = inRegion.filter(hasRoom)
  const preferred = open.filter((shard) => shard.name === wish.prefer)
  const chosen =
    (preferred.length > 0 && placementPolicy(wish, preferred)) || placementPolicy(wish, open)
  return chosen ? ok(chosen) : failField('plan', 'tenant.noRoom')
}

/** The shard for a tenant, or why there is none. */
export async function chooseShard(
  db: ControlDb,
  wish: PlacementChoice,
): Promise<Result<ShardLoad>> {
  const found = await findRoom(db, await readShards(db), wish)
  const isRefused = found.ok && wish.isolation === 'database' && (await lacksCreateDb(found.value))
  if (!isRefused) return found
  log().error(
    { shard: found.value.name },
    "A tenant needs its own database, but the shard's login lacks CREATEDB",
  )
  return failField('plan', 'tenant.cannotCreateDatabase')
}

/** Takes the room, which holds once `db` commits. Nothing is built yet. */
export async function reservePlace(
  db: ControlDb,
  tenantId: string,
  wish: PlacementChoice,
): Promise<Result<{ shardName: string; schema: string }>> {
  await lockCapacity(db)
  const chosen = await chooseShard(db, wish)
  if (!chosen.ok) return chosen

  const { name, server, region } = chosen.value
  // New each time, so that nothing can mistake a placement for one that the tenant has left.
  const hex = randomUUID().replaceAll('-', '')
  const schema = wish.isolation === 'pooled' ? POOLED_SCHEMA : `t_${hex}`
  if (wish.isolation !== 'database') return ok({ shardName: name, schema })

  const database = `${await installationName(db)}_${hex}`
  const own = await db.shard.create({
    data: { name: `db_${hex}`, server, region, database, dedicated: true, reservedFor: tenantId },
  })
  return ok({ shardName: own.name, schema })
}

/** The level that a plan gives. The sub-tenants of a tenant with its own database share that. */
export function isolationOf(tenant: OnPlan & { ancestorIds: string[] }): Isolation {
  const { isolation } = planOf(tenant)
  return isolation === 'database' && tenant.ancestorIds.length > 0 ? 'schema' : isolation
}
