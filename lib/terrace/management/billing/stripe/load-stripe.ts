import type { BillingProvider } from '../provider'
import type * as stripe from './stripe-provider'

/** Loads Stripe's library, which an app without billing never needs. */
export async function stripeProvider(
  ...settings: Parameters<typeof stripe.stripeProvider>
): Promise<BillingProvider> {
  return (await import('./stripe-provider')).stripeProvider(...settings)
}
