import type pg from 'pg'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { MINUTE } from '@/lib/terrace/foundation/core/time'
import { env } from '@/lib/terrace/foundation/env'
import { withConnectionSlot } from './connection-slots'
import { refuseIfDown, watchingServer } from './outages'
import type { Placed, Shard } from './placement'
import { createPool } from './pool'
import { tenantLogin } from './tenant-login'

// One pool for each shard in use, under one cap on connections.

type OpenShard = { pool: pg.Pool; idle: NodeJS.Timeout }

const IDLE_SHARD = 5 * MINUTE

const shards = singleton('shards', () => new Map<string, OpenShard>())

async function open(shard: Shard): Promise<OpenShard> {
  const { pooledUrl } = await tenantLogin(shard)
  // Another unit may have opened it during the await.
  const known = shards().get(shard.name)
  if (known) return known

  const opened = {
    pool: createPool(pooledUrl, env('DATABASE_POOL_SIZE'), { pipeline: true }),
    idle: setTimeout(() => void closeShard(shard.name), IDLE_SHARD).unref(),
  }
  shards().set(shard.name, opened)
  return opened
}

/** Permits cap the connections in use. This keeps the idle ones under the same cap. */
async function makeRoom(): Promise<void> {
  const pools = [...shards().values()].map(({ pool }) => pool)
  const total = pools.reduce((sum, pool) => sum + pool.totalCount, 0)
  const spare = pools.find((pool) => pool.idleCount > pool.waitingCount)
  if (total >= env('DATABASE_POOL_SIZE') && spare) (await spare.connect()).release(true)
}

/** Lends `work` a connection to the tenant's shard. */
export async function withConnection(
  { id, placement: { shard } }: Placed,
  work: (connection: pg.Client) => Promise<void>,
): Promise<void> {
  async function lend(): Promise<void> {
    const { pool, idle } = shards().get(shard.name) ?? (await open(shard))
    idle.refresh()
    if (pool.idleCount === 0) await makeRoom()
    return watchingServer(shard, async () => {
      const connection = await pool.connect()
      await work(connection as pg.PoolClient & pg.Client).finally(() => connection.release())
    })
  }

  await refuseIfDown(shard)
  return withConnectionSlot(id, lend)
}

export async function closeShard(name: string): Promise<void> {
  const shard = shards().get(name)
  if (!shard) return
  shards().delete(name)
  clearTimeout(shard.idle)
  await shard.pool.end()
}

export async function closeShards(): Promise<void> {
  await Promise.all([...shards().keys()].map(closeShard))
}
