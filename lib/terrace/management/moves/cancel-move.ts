import { log } from '@/lib/terrace/foundation/core/log'
import { control, type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { fail, ok, problemsOf, type Result } from '@/lib/terrace/foundation/results/result'
import { recordInControl, type Source } from '@/lib/terrace/kernel/audit/record'

type About = Source & { tenant: { id: string } }

/**
 * Marks the tenant's move, which can then no longer switch. Its mover undoes it as soon as it
 * records more progress, or else whoever takes the move over does.
 */
export async function requestCancel(db: ControlDb, source: About): Promise<Result> {
  const tenantId = source.tenant.id
  const [move] = await db.move.updateManyAndReturn({
    where: { tenantId, isCancelled: false, step: { notIn: ['clear', 'failed'] } },
    data: { isCancelled: true },
  })
  if (!move) {
    const found = await db.move.findUnique({ where: { tenantId } })
    if (found?.isCancelled) return ok()
    return fail(found?.step === 'clear' ? 'move.tooLate' : 'move.none')
  }

  // Nothing is built yet, so this needs no mover, nor the lock that a psql session may be holding.
  if (move.step === 'queued') {
    await db.move.update({ where: { tenantId }, data: { step: 'failed' } })
    if (move.toIsolation === 'database') await db.shard.delete({ where: { name: move.toShard } })
  }
  await recordInControl(db, source, 'workspace.moveCancelled')
  return ok()
}

/** Cancels the tenant's move if the signal aborts before `work` is done. */
export async function cancellingOn<T>(
  signal: AbortSignal | undefined,
  source: About,
  work: () => Promise<T>,
): Promise<T> {
  let cancelled: Promise<unknown> | undefined
  const cancel = (): void => {
    cancelled = withControl((db) => requestCancel(db, source)).catch((err: unknown) =>
      log().warn({ err }, 'A move could not be cancelled'),
    )
  }
  if (signal?.aborted) cancel()
  else signal?.addEventListener('abort', cancel)
  try {
    await cancelled
    return await work()
  } finally {
    signal?.removeEventListener('abort', cancel)
    await cancelled
  }
}

export async function wasCancelled(tenantId: string): Promise<boolean> {
  return (await control().move.count({ where: { tenantId, isCancelled: true } })) > 0
}

/** Whether a move ended because someone wanted it to, which is no failure to report or retry. */
export function isCancellation(moved: Result<unknown>): boolean {
  return problemsOf(moved).some(({ code }) => code === 'move.cancelled')
}
