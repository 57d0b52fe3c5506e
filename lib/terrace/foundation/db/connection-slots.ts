import { E_TIMEOUT, Semaphore, type SemaphoreInterface, withTimeout } from 'async-mutex'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { Unavailable } from '@/lib/terrace/foundation/core/unavailable'
import { env } from '@/lib/terrace/foundation/env'
import { type Finished, Pace } from './pace'
import { unitLimits } from './pool'

// Who may use a connection. All shards are under one cap. One tenant has at most half of that, so
// that its neighbours always find one, and less while its work is slow, so that they find a core.

type Share = {
  permits: SemaphoreInterface
  whileSlow?: SemaphoreInterface
  users: number
  pace: Pace
}

/** A slow unit holds back its tenant's next one for no longer than this. */
const LONGEST_TURN = SECOND

const permitsFor = (size: number): SemaphoreInterface =>
  withTimeout(new Semaphore(size), unitLimits.maxWait)

const all = singleton('permits', () => permitsFor(env('DATABASE_POOL_SIZE')))
const latest = singleton('latest-unit', (): { unit?: Finished } => ({}))
const shares = singleton('shares', () => new Map<string, Share>())

export async function withConnectionSlot<T>(
  tenantId: string,
  work: (isSlow: boolean) => Promise<T>,
): Promise<T> {
  const size = Math.max(2, Math.floor(env('DATABASE_POOL_SIZE') / 2))
  const share = shares().get(tenantId) ?? { permits: permitsFor(size), users: 0, pace: new Pace() }
  shares().set(tenantId, share)

  async function timedWork(isSlow: boolean): Promise<T> {
    const start = performance.now()
    try {
      return await work(isSlow)
    } finally {
      const at = performance.now()
      const unit = { tenantId, took: at - start, at }
      share.pace.note(unit, latest().unit)
      latest().unit = unit
    }
  }

  // Asked when a unit's turn has come, since the first of a flood show how slow the rest will be.
  async function start(): Promise<T> {
    const isSlow = share.pace.isSlow(performance.now())
    const run = (): Promise<T> => all().runExclusive(() => timedWork(isSlow))
    if (!isSlow) return run()

    share.whileSlow ??= permitsFor(Math.max(1, Math.floor(size / 3)))
    const [, release] = await share.whileSlow.acquire()
    const turn = setTimeout(release, LONGEST_TURN)
    return run().finally(() => {
      clearTimeout(turn)
      release()
    })
  }

  share.users++
  try {
    return await share.permits.runExclusive(start)
  } catch (error) {
    if (error instanceof Error && error.message === E_TIMEOUT.message)
      throw new Unavailable('Every database connection is busy')
    throw error
  } finally {
    if (--share.users === 0) shares().delete(tenantId)
  }
}
