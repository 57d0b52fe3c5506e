import { RateLimiterPostgres, RateLimiterRes } from 'rate-limiter-flexible'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { hashToken } from '@/lib/terrace/foundation/core/tokens'
import { controlPool, CONTROL_SCHEMA } from '@/lib/terrace/foundation/db/control'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { rateLimits } from './limits'

type Name = keyof typeof rateLimits

/** For each limit that applies, whose allowance it is. */
export type RateLimitKeys = Partial<Record<Name, string>>

/** The limiter names its statements, which a pooler in transaction mode does not keep. */
const storeClient = {
  query: ({ text, values }: { text: string; values: unknown[] }) =>
    controlPool().query(text, values),
}

function entries(charges: RateLimitKeys, extra = 0): [RateLimiterPostgres, string][] {
  return (Object.entries(charges) as [Name, string][]).map(([name, key]) => [
    new RateLimiterPostgres({
      storeClient,
      storeType: 'pool',
      schemaName: CONTROL_SCHEMA,
      tableName: 'rate_limits',
      tableCreated: true,
      clearExpiredByTimeout: false,
      keyPrefix: name,
      points: rateLimits[name].allow + extra,
      duration: rateLimits[name].per / SECOND,
    }),
    hashToken(key),
  ])
}

/**
 * Counts against each limit in turn, and fails at the first that is used up. A refusal costs
 * nothing. It takes a connection of its own, so call it outside a transaction.
 */
export async function rateLimit(
  charges: RateLimitKeys,
  cost = 1,
  extraAllowance = 0,
): Promise<Result> {
  const charged: [RateLimiterPostgres, string][] = []
  for (const [limiter, key] of entries(charges, extraAllowance)) {
    charged.push([limiter, key])
    try {
      await limiter.consume(key, cost)
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal
      for (const [limiter, key] of charged) await limiter.reward(key, cost)
      const seconds = Math.max(1, Math.ceil(refusal.msBeforeNext / SECOND))
      return fail('rateLimited', { seconds, minutes: Math.ceil(seconds / 60) })
    }
  }
  return ok()
}

/** Gives back what was counted for something that turned out to be fine. */
export async function refund(charges: RateLimitKeys): Promise<void> {
  for (const [limiter, key] of entries(charges)) await limiter.reward(key, 1)
}
