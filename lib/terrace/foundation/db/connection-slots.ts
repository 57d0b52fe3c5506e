import { E_TIMEOUT, Semaphore, type SemaphoreInterface, withTimeout } from 'async-mutex'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { Unavailable } from '@/lib/terrace/foundation/core/unavailable'
import { env } from '@/lib/terrace/foundation/env'
import { unitLimits } from './pool'

// Who may use a connection. All shards are under one cap. One tenant has at most half of that, so
// that its neighbours always find one, and less while its work is slow, so that they find a core.

type Share = { permits: SemaphoreInterface; users: number; usualTime: number }

const SLOW = SECOND / 20
/** How many of its tenant's permits a slow unit takes. */
const SLOW_WEIGHT = 3

const permitsFor = (size: number): SemaphoreInterface =>
  withTimeout(new Semaphore(size), unitLimits.maxWait)

const all = singleton('permits', () => permitsFor(env('DATABASE_POOL_SIZE')))
const shares = singleton('shares', () => new Map<string, Share>())

export async function withConnectionSlot<T>(tenantId: string, work: () => Promise<T>): Promise<T> {
  const size = Math.max(2, Math.floor(env('DATABASE_POOL_SIZE') / 2))
  const share = shares().get(tenantId) ?? { permits: permitsFor(size), users: 0, usualTime: 0 }
  shares().set(tenantId, share)

  async function timedWork(): Promise<T> {
    const start = Date.now()
    try {
      return await work()
    } finally {
      share.usualTime += (Date.now() - start - share.usualTime) / 4
    }
  }

  share.users++
  try {
    const weight = share.usualTime > SLOW ? Math.min(SLOW_WEIGHT, size - 1) : 1
    return await share.permits.runExclusive(() => all().runExclusive(timedWork), weight)
  } catch (error) {
    if (error instanceof Error && error.message === E_TIMEOUT.message)
      throw new Unavailable('Every database connection is busy')
    throw error
  } finally {
    if (--share.users === 0) shares().delete(tenantId)
  }
}
