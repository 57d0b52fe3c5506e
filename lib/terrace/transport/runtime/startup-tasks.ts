import { setTimeout as sleep } from 'node:timers/promises'
import { log } from '@/lib/terrace/foundation/core/log'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { isSetupError } from '@/lib/terrace/foundation/env/setup-error'
import { seedBuiltInRoles } from '@/lib/terrace/identity/roles/shared-roles'
import { migrateQueue } from '@/lib/terrace/kernel/jobs/queue'
import { discardAbandoned } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { migrateControl } from '@/lib/terrace/tenancy/migrations/migrate-control'
import { migrateQuietly, tenantsBehind } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { prepareShard } from '@/lib/terrace/tenancy/migrations/prepare-shard'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { seedShared } from '@/lib/terrace/tenancy/migrations/seed-shared'
import { shardsInUse } from '@/lib/terrace/tenancy/shards/shards'
import '@/lib/terrace/transport/product/provide'
import { checkDatabase } from './check-database'

type Task = () => Promise<unknown>

/** How long the start waits for the tenants' migrations. The rest go on while it serves. */
const HEAD_START = 3 * SECOND

async function prepareShards(): Promise<void> {
  const down = new Set<string>()
  for (const shard of await shardsInUse()) {
    if (down.has(shard.server)) continue
    await prepareShard(shard)
      .then(() => seedShared(shard))
      .catch((err: unknown) => {
        if (shard.name === mainShard.name || isSetupError(err)) throw err
        if (isUnavailable(err)) down.add(shard.server)
        log().error({ err, shard: shard.name }, 'A shard is unreachable')
      })
  }
}

/** In order. Each is safe to repeat. */
const platformTasks: Task[] = [migrateControl, migrateQueue, prepareShards, seedBuiltInRoles]

/** Everything short of the tenants' own schemas. One instance at a time, so that several can start together. */
export async function preparePlatform(): Promise<void> {
  await checkDatabase()
  await asOwner(mainShard, async (sql) => {
    await lockSession(sql, 'start-up')
    for (const task of platformTasks) await task()
  })
}

export async function runStartupTasks(): Promise<void> {
  await preparePlatform()
  await tenantsBehind(readMigrations('tenant')) // Throws for a migration that is refused.
  const tenantTasks = Promise.all([discardAbandoned(), migrateQuietly()]).catch((err: unknown) =>
    log().error({ err }, 'The tenants could not be brought up to date'),
  )
  await Promise.race([tenantTasks, sleep(HEAD_START, undefined, { ref: false })])
}
