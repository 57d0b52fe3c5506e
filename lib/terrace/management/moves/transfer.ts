import { withControl } from '@/lib/terrace/foundation/db/control'
import { asOwner, type Sql } from '@/lib/terrace/foundation/db/owner'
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
  handOver,
  openPlacement,
  setFrozen,
} from '@/lib/terrace/tenancy/placements/placements'
import { type LiveCopy, withLiveCopy } from '@/lib/terrace/tenancy/transfer/live-copy'
import { checkVersion } from '@/lib/terrace/tenancy/transfer/with-rows'
import { catchUpAndFreeze } from './catch-up'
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

/** Every step up to the switch, after which the tenant works in its new place. */
export async function transfer(
  move: Move,
  { onStep, onRows, onBehind }: MoveWatcher,
): Promise<void> {
  const { tenant, from, to } = move
  let current: MoveStep | undefined
  async function begin(step: MoveStep, progress = {}): Promise<void> {
    await recordMove(move, { step, ...progress })
    if (step !== current) await onStep?.((current = step))
  }

  async function fill(copy: LiveCopy): Promise<void> {
    if (!copy.follows) await setFrozen(from, true)
    await begin('copy')
    await copy.fill(async (rowsCopied, rowsTotal) => {
      await recordMove(move, { rowsCopied, rowsTotal })
      await onRows?.(rowsCopied, rowsTotal)
    })
    await begin('verify')
    await copy.catchUp({ checkAll: true })
  }

  /** The tenant's pause lies within this, so both connections are opened before it. */
  async function finish(
    copy: LiveCopy,
    migrations: Migration[],
    old: Sql,
    next: Sql,
  ): Promise<void> {
    await catchUpAndFreeze(from, copy, {
      async onRound(rowsBehind) {
        await begin('catchUp', { rowsBehind })
        await onBehind?.(rowsBehind)
      },
      onFreeze: () => begin('freeze'),
    })
    await openPlacement({ ...to, sql: next }, { frozen: true })
    await begin('switch')
    await switchOver(move, migrations)
    await onStep?.('clear')
    // If this fails, clearing does it again.
    await handOver({ ...from, sql: old }, { ...to, sql: next }).catch(() => undefined)
  }

  await begin('build')
  const migrations = await migrateSource(move)
  await buildPlacement(to, migrations)
  const hooks = await runHooks('moved', tenant, to.placement)
  if (!hooks.ok) throw new SetupError(describeProblems(hooks.problems))

  await withLiveCopy(from.placement, to.placement, async (copy) => {
    for (const each of [from, to]) await checkVersion(each, migrations)
    await fill(copy)
    await asOwner(from.placement.shard, (old) =>
      asOwner(to.placement.shard, (next) => finish(copy, migrations, old, next)),
    )
  })
}
