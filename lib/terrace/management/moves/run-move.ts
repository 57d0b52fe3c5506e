import { setTimeout as sleep } from 'node:timers/promises'
import { log } from '@/lib/terrace/foundation/core/log'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { fromNow, SECOND } from '@/lib/terrace/foundation/core/time'
import { control, controlPool, withControl } from '@/lib/terrace/foundation/db/control'
import { isLocked } from '@/lib/terrace/foundation/db/locks'
import { sqlState } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { addJob } from '@/lib/terrace/foundation/queue/enqueue'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { timeLimit } from '@/lib/terrace/foundation/queue/time-limit'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Source } from '@/lib/terrace/kernel/audit/record'
import { relayShard } from '@/lib/terrace/kernel/jobs/outbox'
import { migrateQuietly } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { handOver, removePlacement, setFrozen } from '@/lib/terrace/tenancy/placements/placements'
import { dropDatabase, forgetDropped } from '@/lib/terrace/tenancy/shards/dedicated-database'
import { stopTracking } from '@/lib/terrace/tenancy/transfer/tracking'
import { refreshViewsInUse } from '@/lib/terrace/tenancy/transfer/views'
import { cancellingOn, isCancellation, wasCancelled } from './cancel-move'
import { claimMove, type Move, moveLock, recordMove, withMoveLock } from './move'
import { type MoveTarget, planMove } from './plan-move'
import { type MoveWatcher, transfer } from './transfer'

/** A move that has killed its process this often is given up. */
const MAX_RUNS = 5

async function rollBack({ from, to, step }: Move): Promise<void> {
  if (step === 'queued') return
  // First, so that the tenant can write again even if the new place is out of reach.
  await setFrozen(from, false)
  await stopTracking(from)
  if (to.placement.isolation === 'database') await dropDatabase(to.placement.shard)
  else await removePlacement(to)
}

async function undo(move: Move, error?: string): Promise<void> {
  const { shard, isolation } = move.to.placement
  await recordMove(move, { step: 'undo', error })
  await rollBack(move)
  await withControl(async (db) => {
    await recordMove(move, { step: 'failed' }, db)
    if (isolation === 'database') await db.shard.deleteMany({ where: { name: shard.name } })
  })
}

/** The old place's database may be gone already. */
function unlessDropped(error: unknown): void {
  if (sqlState(error) !== '3D000') throw error
}

async function clear(move: Move): Promise<void> {
  const { tenant, from, to } = move
  const { shard } = from.placement
  await handOver(from, to)
    .then(() => relayShard(shard))
    .catch(unlessDropped)
  await removePlacement(from)
  await refreshViewsInUse(to.placement) // They were last refreshed as the copy began.
  // Last, because a pooled neighbour's long read can be in the way.
  await stopTracking(from).catch(unlessDropped)
  await withControl(async (db) => {
    await db.move.deleteMany({ where: { tenantId: tenant.id } })
    await forgetDropped(db, shard.name)
  })
  await migrateQuietly({ tenant: tenant.slug }) // It may have left the pooled schema behind.
}

/** Finishes the tenant's move if it is past the switch, and else undoes it. Under the move lock. */
export async function abandonMove(tenantId: string, error?: string): Promise<void> {
  const move = await claimMove(tenantId)
  if (move) await (move.step === 'clear' ? clear(move) : undo(move, error))
}

/** If this process dies while the tenant is frozen, a worker takes over in seconds, before its next sweep. */
function withLookout({ tenant }: Move, watcher: MoveWatcher): MoveWatcher {
  const { name } = resumeMoves
  return {
    ...watcher,
    async onStep(step) {
      if (step === 'freeze')
        await addJob(
          control(),
          name,
          { payload: null },
          `${name}:${tenant.id}`,
          fromNow(3 * SECOND),
        )
      await watcher.onStep?.(step)
    },
  }
}

async function carryThrough(tenantId: string, watcher: MoveWatcher): Promise<Result> {
  const move = await claimMove(tenantId)
  if (!move) return ok()
  if (move.step === 'undo' || move.isCancelled) return undo(move).then(() => ok())

  try {
    if (move.step !== 'clear') {
      if (move.run > MAX_RUNS) throw new SetupError('It was interrupted again and again.')
      await rollBack(move)
      await transfer(move, withLookout(move, watcher))
    }
  } catch (error) {
    const reason = messageOf(error)
    log().debug({ err: error, tenant: move.tenant.slug }, 'A move failed')
    // The record decides, because a switch may have committed although its reply was lost.
    await abandonMove(tenantId, reason).catch((err: unknown) =>
      log().warn({ err }, 'It will be cleared up later'),
    )
    return fail('move.failed', { reason })
  }
  return clear(move).then(
    () => ok(),
    (error: unknown) => fail('move.notCleared', { reason: messageOf(error) }),
  )
}

/** Carries the tenant's move through, from whatever step it has reached. Under the move lock. */
export async function runMove(tenantId: string, watcher: MoveWatcher = {}): Promise<Result> {
  const moved = await carryThrough(tenantId, watcher)
  return (await wasCancelled(tenantId).catch(() => false)) ? fail('move.cancelled') : moved
}

/** Moves a tenant now. A move that was cut short is settled first. The signal cancels it. */
export function moveTenant(
  source: Source & { tenant: { id: string } },
  wish: MoveTarget,
  options: MoveWatcher & { leave?: boolean; signal?: AbortSignal } = {},
): Promise<Result> {
  const { id } = source.tenant
  const { signal } = options
  async function move(): Promise<Result> {
    await abandonMove(id)
    const planned = await planMove(source, wish, options)
    return planned.ok ? cancellingOn(signal, source, () => runMove(id, options)) : planned
  }
  return withMoveLock(id, move, signal).catch((error: unknown) => {
    if (signal?.aborted && (error as Error).name === 'AbortError') return fail('move.cancelled')
    throw error
  })
}

/** Waits until a cancelled move is undone, and does that itself if the mover has died. */
export async function settleCancelled(tenantId: string): Promise<void> {
  const where = { tenantId, isCancelled: true, step: { not: 'failed' } }
  const isPending = async (): Promise<boolean> => (await control().move.count({ where })) > 0
  while (await isPending()) {
    if (await isLocked(controlPool(), moveLock(tenantId))) await sleep(100)
    else await withMoveLock(tenantId, async () => (await isPending()) && abandonMove(tenantId))
  }
}

/** Runs the moves that are recorded and have no process: those queued, and those whose mover died. */
export const resumeMoves: Job = {
  name: 'moves.resume',
  schedule: '* * * * *',
  isSweep: true,
  async run() {
    const moves = await control().move.findMany({
      where: { step: { not: 'failed' } },
      orderBy: [{ isCancelled: 'desc' }, { createdAt: 'asc' }],
    })
    const isOutOfTime = timeLimit()
    for (const { tenantId } of moves) {
      if (isOutOfTime()) return
      if (await isLocked(controlPool(), moveLock(tenantId))) continue
      await withMoveLock(tenantId, () => runMove(tenantId)).then(
        (moved) =>
          moved.ok ||
          isCancellation(moved) ||
          log().error({ tenantId, reason: describeProblems(moved.problems) }, 'A move failed'),
        (err: unknown) => log().warn({ err, tenantId }, 'A move will be taken up later'),
      )
    }
  },
}
