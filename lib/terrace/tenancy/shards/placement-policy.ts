import type { Isolation } from '@/lib/terrace/foundation/db/control'
import type { ShardLoad } from './shards'

export type PlacementRequest = { plan: string; isolation: Isolation; region?: string | null }

/**
 * Chooses among the shards that the tenant may use and that have room. For the `database` level
 * the tenant's own database is made on the chosen shard's server.
 */
export type PlacementPolicy = (
  wanted: PlacementRequest,
  shards: ShardLoad[],
) => ShardLoad | undefined

/** The shard with the most room. `shardsByPlan` keeps a plan's tenants to the shards that it names. */
export function mostRoom(shardsByPlan: Record<string, string[]> = {}): PlacementPolicy {
  return ({ plan, isolation }, shards) => {
    const room = (shard: ShardLoad): number =>
      isolation === 'pooled' ? -shard.tenants : shard.capacity - shard.schemas
    return shards
      .filter(({ name, reservedFor }) => reservedFor ?? shardsByPlan[plan]?.includes(name) ?? true)
      .sort((a, b) => room(b) - room(a))[0]
  }
}
