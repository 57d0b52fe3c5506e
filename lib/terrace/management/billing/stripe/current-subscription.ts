import type Stripe from 'stripe'
import type { Subscription } from '../provider'
import { cancelNow } from './cancel'
import { type LiveSubscription, liveSubscriptions } from './live-subscriptions'

export async function subscriptionOf(
  stripe: Stripe,
  customer: string,
): Promise<Subscription | undefined> {
  const current = await keepNewest(stripe, await liveSubscriptions(stripe, customer))
  if (!current) return undefined
  const { plan, version, isPaid, periodEndsAt, renews } = current
  return { plan, version, isPaid, periodEndsAt, renews }
}

/**
 * The newest subscription that has started. Two checkouts opened at the same moment can both be
 * paid: the older subscription is then cancelled, and what is left of it becomes credit.
 */
export async function keepNewest(
  stripe: Stripe,
  live: LiveSubscription[],
): Promise<LiveSubscription | undefined> {
  const [newest, ...duplicates] = live.filter(({ hasStarted }) => hasStarted)
  for (const duplicate of duplicates) {
    await cancelNow(stripe, duplicate, { creditUnusedTime: duplicate.isPaid })
  }
  return newest
}
