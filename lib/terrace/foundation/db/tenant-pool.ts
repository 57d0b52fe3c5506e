import { setTimeout as sleep } from 'node:timers/promises'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { env } from '@/lib/terrace/foundation/env'
import { withConnectionSlot } from './connection-slots'
import { refuseIfDown, watchingServer } from './outages'
import type { Placed, Placement } from './placement'
import { TenantConnection } from './tenant-connection'
import { tenantLogin } from './tenant-login'

// One pool for all shards. It is not pg's, which cannot lend the connection that knows a schema.

/** For this many milliseconds a unit may wait for that connection. */
const PATIENCE = 20
/** With fewer tables in use than this, every connection soon knows them all. */
const CROWDED = 100

const pool = singleton('tenant-pool', (): { all: TenantConnection[] } => ({ all: [] }))

function connections(): TenantConnection[] {
  return (pool().all = pool().all.filter(({ isClosed }) => !isClosed))
}

const connectionsTo = (name: string): TenantConnection[] =>
  connections().filter(({ shard }) => shard === name)

/** Waits a moment if only a busy connection knows the schema, unless it is likely to stay busy. */
function awaitWarm({ shard, schema }: Placement): Promise<unknown> | undefined {
  const warm = connectionsTo(shard.name).filter((each) => each.isWarmFor(schema))
  if (warm.some(({ holder }) => !holder || holder.schema === schema)) return undefined
  const soon = warm.filter(({ holder, tableCount }) => !holder?.isSlow && tableCount > CROWDED)
  if (soon.length === 0) return undefined
  return Promise.race([sleep(PATIENCE), ...soon.flatMap(({ holder }) => holder?.done ?? [])])
}

function findIdle({ shard, schema }: Placement): TenantConnection | undefined {
  const idle = connectionsTo(shard.name).filter(({ holder }) => !holder)
  return (
    idle.find((each) => each.isWarmFor(schema)) ??
    idle.sort((a, b) => a.tableCount - b.tableCount)[0]
  )
}

/** Slots cap the connections in use. This keeps the idle ones under the same cap. */
function add(connection: TenantConnection): TenantConnection {
  const all = connections()
  if (all.length >= env('DATABASE_POOL_SIZE')) void all.find(({ holder }) => !holder)?.close()
  all.push(connection)
  return connection
}

type Work = (connection: TenantConnection) => Promise<void>

async function lend(placement: Placement, isSlow: boolean, work: Work): Promise<void> {
  const { shard, schema } = placement
  await awaitWarm(placement)
  let connection = findIdle(placement)
  const isNew = !connection
  if (!connection) {
    const { url, pooledUrl } = await tenantLogin(shard)
    connection = add(new TenantConnection(shard.name, pooledUrl, url.href === pooledUrl.href))
  }

  let giveBack = (): void => undefined
  connection.holder = { schema, isSlow, done: new Promise<void>((done) => (giveBack = done)) }
  try {
    if (isNew) await connection.open()
    await work(connection)
  } finally {
    connection.release()
    giveBack()
  }
}

/** Lends `work` a connection to the tenant's shard. */
export async function withTenantConnection({ id, placement }: Placed, work: Work): Promise<void> {
  await refuseIfDown(placement.shard)
  return withConnectionSlot(id, (isSlow) =>
    watchingServer(placement.shard, () => lend(placement, isSlow, work)),
  )
}

/** Lets the units under way finish. */
async function closeAll(chosen: TenantConnection[]): Promise<void> {
  const close = async (connection: TenantConnection): Promise<void> => {
    connection.isClosed = true
    await connection.holder?.done
    await connection.close()
  }
  await Promise.all(chosen.map(close))
}

export const closeShard = (name: string): Promise<void> => closeAll(connectionsTo(name))

export const closeShards = (): Promise<void> => closeAll(connections())
