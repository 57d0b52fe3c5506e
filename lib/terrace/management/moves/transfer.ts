import { withControl } from '@/lib/terrace/foundation/db/control'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { system } from '@/lib/terrace/kernel/access/caller'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import { runHooks } from '@/lib/terrace/management/lifecycle/lifecycle'
import { readHistory } from '@/lib/terrace/tenancy/migrations/history'
import { migrateSchema } from '@/lib/terrace/tenancy/migrations/migrate-schema'
import { type Migration, readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import {
  buildPlacement,
  openPlacement,
  setFrozen,
} from '@/lib/terrace/tenancy/placements/placements'
import { readCounters } from '@/lib/terrace/tenancy/transfer/counters'
import { analyse, copyChecked, type CopyWatcher } from '@/lib/terrace/tenancy/transfer/replace-all'
import { checkVersion, holdingSchemas, withRows } from '@/lib/terrace/tenancy/transfer/with-rows'
import { type Move, type MoveStep, recordMove } from './move'
import { requestRelocation } from './request-relocation'

export type MoveWatcher = {
  onStep?: (step: MoveStep) => unknown
  onRows?: (copied: number, total: number) => unknown
  /** As each round of catching up begins. */
  onBehind?: (changes: number) => unknown
}

/**
 * Brings the tenant up to date, and returns the migrations that it then has. One that leaves the
 * pooled schema goes as it is, since the rest may have no translation, and gets them afterwards.
 */
async function migrateSource({ from: { placement }, to }: Move): Promise<Migration[]> {
  const migrations = readMigrations('tenant')
  if (placement.isolation !== 'pooled' || to.placement.isolation === 'pooled') {
    await migrateSchema(placement, migrations, { create: false })
    return migrations
  }
  const history = await asOwner(placement.shard, (sql) => readHistory(sql, placement.schema))
  return migrations.filter(({ name }) => history?.some((each) => each.name === name))
}

function switchOver(move: Move, migrations: Migration[]): Promise<void> {
  const { tenant, to } = move
  const { shard, schema, isolation } = to.placement
  return withControl(async (db) => {
    await recordMove(move, { step: 'clear' }, db)
    await db.tenant.updateMany({
      where: { id: tenant.id },
      data: {
        shardName: shard.name,
        schema,
        isolation,
        schemaVersion: migrations.length,
        migrationError: null,
      },
    })
    // A database that its tenant has left takes nobody more, and its sub-tenants follow.
    await db.shard.updateMany({
      where: { name: move.from.placement.shard.name, dedicated: true, reservedFor: tenant.id },
      data: { capacity: 0 },
    })
    const hasDatabase = [isolation, move.from.placement.isolation].includes('database')
    if (hasDatabase && (await db.tenant.count({ where: { parentId: tenant.id } })))
      await requestRelocation(db, tenant)
    await recordInControl(db, { tenant, actor: system }, 'workspace.moved', { isolation })
  })
}

/** Every step up to the switch. Afterwards both placements are frozen, and hold the same rows. */
export async function transfer(move: Move, { onStep, onRows }: MoveWatcher): Promise<void> {
  const { tenant, from, to } = move
  async function begin(step: MoveStep): Promise<void> {
    await recordMove(move, { step })
    await onStep?.(step)
  }

  const watcher: CopyWatcher = {
    onCopied: () => begin('verify'),
    async onRows(rowsCopied, rowsTotal) {
      await recordMove(move, { rowsCopied, rowsTotal })
      await onRows?.(rowsCopied, rowsTotal)
    },
  }

  await begin('build')
  const migrations = await migrateSource(move)
  await buildPlacement(to, migrations)
  const hooks = await runHooks('moved', tenant, to.placement)
  if (!hooks.ok) throw new SetupError(describeProblems(hooks.problems))

  // The schemas' locks are held until the switch, so that no migration reaches only one of them.
  await holdingSchemas([from.placement, to.placement], async () => {
    for (const each of [from, to]) await checkVersion(each, migrations)
    await begin('freeze')
    await setFrozen(from, true)

    await begin('copy')
    const tables = await withRows(from.placement, 'read', async (source) => {
      const counters = await readCounters(source)
      await withRows(to.placement, 'write', (target) =>
        copyChecked(source, target, counters, watcher),
      )
      return source.tables
    })
    await analyse(to.placement, tables)
    await openPlacement(to, { frozen: true })

    await begin('switch')
    await switchOver(move, migrations)
  })
}
