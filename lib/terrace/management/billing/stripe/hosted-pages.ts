import Stripe from 'stripe'
import type { Offer } from '../provider'
import { fromMetadata, toMetadata } from './metadata'
import { priceFor } from './prices'

export async function openPortal(
  stripe: Stripe,
  customer: string,
  returnUrl: string,
): Promise<string> {
  const session = await stripe.v1.billingPortal.sessions.create({ customer, return_url: returnUrl })
  return session.url
}

export async function openCheckout(
  stripe: Stripe,
  customer: string,
  offer: Offer,
  returnUrl: string,
): Promise<string> {
  const session = await stripe.v1.checkout.sessions.create({
    mode: 'subscription',
    customer,
    line_items: [{ price: await priceFor(stripe, offer), quantity: 1 }],
    metadata: toMetadata(offer),
    success_url: returnUrl,
    cancel_url: returnUrl,
  })
  if (!session.url) throw new Error(`Stripe gave no URL for ${session.id}`)
  return session.url
}

/** So that a forgotten tab cannot start a second subscription. */
export async function expireCheckouts(stripe: Stripe, customer: string): Promise<void> {
  const { sessions } = stripe.v1.checkout
  for await (const { id, metadata } of sessions.list({ customer, status: 'open' })) {
    if (!fromMetadata(metadata)) continue
    try {
      await sessions.expire(id)
    } catch (error) {
      // It may have been paid, or expired by another request, since it was listed.
      if (!(error instanceof Stripe.errors.StripeInvalidRequestError)) throw error
      if ((await sessions.retrieve(id)).status === 'open') throw error
    }
  }
}
