import pMap from 'p-map'
import { log } from '@/lib/terrace/foundation/core/log'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { control, controlPool } from '@/lib/terrace/foundation/db/control'
import { isLocked, lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { enqueue } from '@/lib/terrace/foundation/queue/enqueue'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { STEP } from '@/lib/terrace/foundation/queue/time-limit'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { fail, type Result } from '@/lib/terrace/foundation/results/result'
import { system } from '@/lib/terrace/kernel/access/caller'
import { occupantsOf } from '@/lib/terrace/tenancy/shards/dedicated-database'
import { isCancellation } from './cancel-move'
import { moveLock } from './move'
import { moveOff } from './move-off'
import type { MoveWatcher } from './transfer'

export type Occupant = { id: string; slug: string }

type Options = {
  /** As a tenant's turn begins. */
  watch?: (tenant: Occupant) => MoveWatcher | Promise<MoveWatcher>
  onDone: (tenant: Occupant, moved: Result) => unknown
  /** Leaves a tenant to a later run. */
  mustSkip?: (tenant: Occupant) => Promise<boolean>
}

export const drainLock = (shardName: string): string => `drain:${shardName}`

async function takeTurns(shardName: string, { watch, onDone, mustSkip }: Options): Promise<void> {
  const drain = await control().drain.findUnique({ where: { shardName } })
  if (!drain) return
  const { toShard, concurrency, startedAt } = drain
  // Each tenant has one turn, so a move that failed or was cancelled waits for the next drain.
  const tried = { step: { in: ['undo', 'failed'] }, createdAt: { gte: startedAt } }
  const tenants = await control().tenant.findMany({
    where: { ...occupantsOf(shardName), NOT: { move: tried } },
    select: { id: true, slug: true },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  })

  const stopped = new AbortController()
  const { signal } = stopped
  /** False once the drain was stopped, or started again, which leaves the rest to that run. */
  async function isCurrent(): Promise<boolean> {
    const now = await control().drain.findUnique({ where: { shardName } })
    if (!now) stopped.abort()
    return now?.startedAt.getTime() === startedAt.getTime()
  }
  let isOutdated = false
  async function takeTurn(tenant: Occupant): Promise<boolean> {
    if (isOutdated || (await mustSkip?.(tenant))) return false
    isOutdated ||= !(await isCurrent())
    if (isOutdated) return false
    const options = { ...(await watch?.(tenant)), shardName, toShard, signal }
    const moved = await moveOff({ tenant, actor: system }, options).catch((error: unknown) =>
      signal.aborted
        ? fail('move.cancelled')
        : fail('drain.interrupted', { reason: messageOf(error) }),
    )
    await onDone(tenant, moved)
    return true
  }

  // A turn that waits for its tenant's lock has no move yet that a stop could cancel.
  const timer = setInterval(() => void isCurrent().catch(() => undefined), SECOND)
  try {
    const turns = await pMap(tenants, takeTurn, { concurrency, stopOnError: false })
    if (turns.every(Boolean)) await control().drain.deleteMany({ where: { shardName, startedAt } })
  } finally {
    clearInterval(timer)
  }
}

/** Carries the shard's recorded drain on. Only one process does so at a time. */
export function runDrain(shardName: string, options: Options): Promise<void> {
  return asOwner(mainShard, async (sql) => {
    await lockSession(sql, drainLock(shardName))
    await takeTurns(shardName, options)
  })
}

function logFailure({ slug }: Occupant, moved: Result): void {
  if (moved.ok || isCancellation(moved)) return
  log().error({ tenant: slug, reason: describeProblems(moved.problems) }, 'A move failed')
}

/**
 * Runs the drains that have no process: those from the console, and those whose command died. It
 * works in steps, so that neither a serverless instance nor a worker that is stopping waits for all.
 */
export const resumeDrains: Job<null> = {
  name: 'drains.resume',
  schedule: '* * * * *',
  isSweep: true,
  async run() {
    const until = Date.now() + STEP
    // A tenant that is held, as by a psql session, must not keep the step from ending.
    const mustSkip = async ({ id }: Occupant): Promise<boolean> =>
      Date.now() > until || isLocked(controlPool(), moveLock(id))

    await pMap(await control().drain.findMany(), async ({ shardName, startedAt }) => {
      if (await isLocked(controlPool(), drainLock(shardName))) return
      await runDrain(shardName, { mustSkip, onDone: logFailure })
      const isRestarted = await control().drain.count({ where: { shardName, NOT: { startedAt } } })
      if (isRestarted || Date.now() > until) await enqueue(control(), resumeDrains, null)
    })
  },
}
