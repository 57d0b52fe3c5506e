import { setTimeout as sleep } from 'node:timers/promises'
import { log } from '@/lib/terrace/foundation/core/log'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { control, CONTROL_SCHEMA } from '@/lib/terrace/foundation/db/control'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { type Shard, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { MAIN_SERVER } from '@/lib/terrace/foundation/env'
import { isSetupError, SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { seedBuiltInRoles } from '@/lib/terrace/identity/roles/shared-roles'
import { migrateQueue } from '@/lib/terrace/kernel/jobs/queue'
import { discardAbandoned } from '@/lib/terrace/management/lifecycle/discard-tenant'
import {
  type Applied,
  pendingMigrations,
  readHistory,
} from '@/lib/terrace/tenancy/migrations/history'
import { migrateControl } from '@/lib/terrace/tenancy/migrations/migrate-control'
import { migrateQuietly, tenantsBehind } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { onEveryServer } from '@/lib/terrace/tenancy/migrations/on-every-server'
import { prepareShard } from '@/lib/terrace/tenancy/migrations/prepare-shard'
import { readMigrations, type Target } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { seedShared } from '@/lib/terrace/tenancy/migrations/seed-shared'
import { checkPlans } from '@/lib/terrace/tenancy/plans/check-plans'
import { shardsInUse } from '@/lib/terrace/tenancy/shards/shards'
import '@/lib/terrace/transport/product/provide'
import { checkDatabase } from './check-database'

type Task = () => Promise<unknown>

/** How long the start waits for the tenants' migrations. The rest go on while it serves. */
const HEAD_START = 3 * SECOND

/** One that is down must not keep the app from starting for the tenants of the others. */
async function checkFurtherServer({ server, database }: Shard): Promise<void> {
  if (server === MAIN_SERVER || database) return
  await checkDatabase(server).catch((error: Error) => {
    throw isUnavailable(error.cause) ? (error.cause as Error) : error
  })
}

async function prepareServer(shards: Shard[]): Promise<void> {
  let isDown = false
  for (const shard of shards) {
    if (isDown) return
    await checkFurtherServer(shard)
      .then(() => prepareShard(shard))
      .then(() => seedShared(shard))
      .catch((err: unknown) => {
        if (shard.name === mainShard.name || isSetupError(err)) throw err
        isDown = isUnavailable(err)
        log().error({ err, shard: shard.name }, 'A shard is unreachable')
      })
  }
}

async function prepareShards(): Promise<void> {
  await onEveryServer(await shardsInUse(), (shard) => shard, prepareServer)
}

/** In order. Each is safe to repeat. */
const platformTasks: Task[] = [migrateControl, migrateQueue, prepareShards, seedBuiltInRoles]

/** Everything short of the tenants' own schemas. One instance at a time, so that several can start together. */
export async function preparePlatform(): Promise<void> {
  checkPlans()
  await checkDatabase()
  await asOwner(mainShard, async (sql) => {
    await lockSession(sql, 'start-up')
    for (const task of platformTasks) await task()
  })
}

const isBehind = (target: Target, history?: Applied[]): boolean =>
  history !== undefined && pendingMigrations(readMigrations(target), history).length > 0

/** For what does not migrate by itself. With `mayBeEmpty`, it returns whether anything is set up. */
export async function checkIsMigrated({ mayBeEmpty = false } = {}): Promise<boolean> {
  const [history, shardHistory] = await asOwner(mainShard, async (sql) => [
    await readHistory(sql, CONTROL_SCHEMA),
    await readHistory(sql, SHARD_SCHEMA),
  ])
  // Roles are seeded last, so without them an earlier set-up was cut short.
  const isOld = isBehind('control', history) || isBehind('shard', shardHistory)
  const isSetUp = !isOld && history !== undefined && (await control().role.count()) > 0
  if (isOld || !(isSetUp || mayBeEmpty))
    throw new SetupError('The database is behind this code.\nRun: npm run -s terrace -- migrate')
  return isSetUp
}

export async function runStartupTasks(): Promise<void> {
  await preparePlatform()
  await tenantsBehind(readMigrations('tenant')) // Throws for a migration that is refused.
  const tenantTasks = Promise.all([discardAbandoned(), migrateQuietly()]).catch((err: unknown) =>
    log().error({ err }, 'The tenants could not be brought up to date'),
  )
  await Promise.race([tenantTasks, sleep(HEAD_START, undefined, { ref: false })])
}
