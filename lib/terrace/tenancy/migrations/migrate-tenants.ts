import pMap from 'p-map'
import { log } from '@/lib/terrace/foundation/core/log'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { control, type Control } from '@/lib/terrace/foundation/db/control'
import { type Borrow, withOwnerPools } from '@/lib/terrace/foundation/db/owner-pools'
import { placeOf, type Shard } from '@/lib/terrace/foundation/db/placement'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { timeLimit } from '@/lib/terrace/foundation/queue/time-limit'
import { type Chosen, slugIn } from '@/lib/terrace/tenancy/tenants/chosen'
import { findTenants, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { pendingMigrations } from './history'
import { applyTenantMigrations, rememberMigrations } from './migrate-schema'
import { onEveryServer } from './on-every-server'
import { tryPooled } from './pooled/try-pooled'
import { prepareShard } from './prepare-shard'
import { type Migration, readMigrations } from './read-migrations'
import { tenantScripts } from './script/tenant-scripts'

export type Outcome = { slug: string; applied: string[]; error?: string }

export type MigrateOptions = {
  tenant?: Chosen
  /** Migrates this many schemas first, and stops if any of them fails. */
  canary?: number
  /** How many schemas at a time, on each server. */
  concurrency?: number
  /** Leaves those alone whose last try failed. */
  skipFailed?: boolean
  /** Leaves out the trial that a migration in several parts gets before the pooled schema has it. */
  skipTrial?: boolean
  migrations?: Migration[]
  onProgress?: (done: number, total: number) => void
}

/** Throws for any that is refused, or was edited after some schema had it. */
export async function checkMigrations(migrations: Migration[]): Promise<void> {
  const select = { name: true, checksum: true }
  pendingMigrations(migrations, await control().tenantMigration.findMany({ select }))
  tenantScripts(migrations)
}

/** From the control plane's summary, so no schema is visited. */
export async function tenantsBehind(
  migrations: Migration[],
  chosen?: Chosen,
  server?: string,
): Promise<Tenant[]> {
  await checkMigrations(migrations)
  return findTenants({
    schemaVersion: { lt: migrations.length },
    slug: slugIn(chosen),
    shard: { server },
  })
}

/** Pooled tenants share a schema, which is migrated once for all of them. */
type Group = [Tenant, ...Tenant[]]

const shardOf = ([{ placement }]: Group): Shard => placement.shard

function bySchema(tenants: Tenant[]): Group[] {
  const groups = new Map<string, Group>()
  for (const tenant of tenants) {
    const place = placeOf(tenant.placement)
    if (!groups.get(place)?.push(tenant)) groups.set(place, [tenant])
  }
  return [...groups.values()]
}

async function migrateOne(
  borrow: Borrow,
  { id, placement }: Tenant,
  migrations: Migration[],
  skipTrial?: boolean,
): Promise<Omit<Outcome, 'slug'>> {
  const { shard, schema, isolation } = placement
  const summarise = (data: Control.TenantUpdateManyMutationInput): Promise<unknown> =>
    control().tenant.updateMany({
      where: {
        id: isolation === 'pooled' ? undefined : id,
        shardName: shard.name,
        schema,
        schemaVersion: { lt: migrations.length },
      },
      data: { ...data, migrationTriedAt: new Date() },
    })

  try {
    const applied = await borrow(shard, async (sql) => {
      if (isolation === 'pooled' && !skipTrial) await tryPooled(sql, schema, migrations)
      return applyTenantMigrations(sql, placement, migrations, { create: false })
    })
    await summarise({ schemaVersion: migrations.length, migrationError: null })
    return { applied }
  } catch (error) {
    await summarise({ migrationError: messageOf(error) })
    return { applied: [], error: messageOf(error) }
  }
}

/** One tenant's failure is recorded and returned, and stops nobody else. */
export function migrateTenants({
  tenant: chosen,
  canary = 0,
  concurrency = 4,
  skipFailed,
  skipTrial,
  migrations = readMigrations('tenant'),
  onProgress,
}: MigrateOptions = {}): Promise<Outcome[]> {
  const outcomes: Outcome[] = []
  const tried = new Set<string>()
  const isOutOfTime = timeLimit()
  let remembered: Promise<void> | undefined

  /** Those that are behind and have not been tried. The caller must try them. */
  async function takeUntried(server?: string): Promise<Group[]> {
    const keyOf = ({ id, placement }: Tenant): string => `${id} ${placeOf(placement)}`
    const tenants = (await tenantsBehind(migrations, chosen, server)).filter(
      (tenant) => !tried.has(keyOf(tenant)) && !(skipFailed && tenant.migrationError),
    )
    for (const tenant of tenants) tried.add(keyOf(tenant))
    return bySchema(tenants)
  }

  async function tour(borrow: Borrow): Promise<Outcome[]> {
    async function migrate(group: Group): Promise<void> {
      if (isOutOfTime()) return
      const outcome = await migrateOne(borrow, group[0], migrations, skipTrial)
      if (!outcome.error) await (remembered ??= rememberMigrations(migrations))
      for (const { slug } of group) {
        outcomes.push({ slug, ...outcome })
        onProgress?.(outcomes.length, tried.size)
      }
    }
    const migrateEach = (groups: Group[]): Promise<unknown> =>
      pMap(groups, migrate, { concurrency })

    // It asks again, because the previous release may have made or moved tenants meanwhile.
    async function finishServer(groups: Group[], server: string): Promise<void> {
      for (; groups.length > 0; groups = await takeUntried(server)) await migrateEach(groups)
    }

    let groups = await takeUntried()
    await onEveryServer(groups.splice(0, canary), shardOf, migrateEach)
    if (outcomes.some(({ error }) => error)) return outcomes
    do await onEveryServer(groups, shardOf, finishServer)
    while ((groups = await takeUntried()).length > 0)
    return outcomes
  }

  return withOwnerPools(concurrency, tour, prepareShard)
}

/** In the background, where only the log and the console tell of a failure. */
export async function migrateQuietly(options?: MigrateOptions): Promise<void> {
  const failed = (await migrateTenants(options)).filter(({ error }) => error)
  if (failed.length > 0)
    log().error({ count: failed.length, first: failed[0] }, 'Some tenants could not be migrated')
}

export const retryMigrations: Job<{ tenant?: string }> = {
  name: 'migrations.retry',
  run: ({ tenant }) => migrateQuietly({ tenant }),
}
