import Stripe from 'stripe'
import { expireCheckouts } from './hosted-pages'
import { hasEnded, type LiveSubscription, liveSubscriptions } from './live-subscriptions'

export async function setRenewal(stripe: Stripe, customer: string, renews: boolean): Promise<void> {
  for (const subscription of await liveSubscriptions(stripe, customer)) {
    // Stripe allows no change to an incomplete one.
    if (subscription.raw.status !== 'incomplete') await changeRenewal(stripe, subscription, renews)
  }
}

export async function changeRenewal(
  stripe: Stripe,
  subscription: LiveSubscription,
  renews: boolean,
): Promise<void> {
  if (subscription.renews === renews) return
  // The portal cancels by setting a date, which clearing the flag would leave in place.
  const clearsDate = renews && !subscription.raw.cancel_at_period_end
  await stripe.v1.subscriptions.update(
    subscription.id,
    clearsDate ? { cancel_at: '' } : { cancel_at_period_end: !renews },
  )
}

export async function endAll(stripe: Stripe, customer: string): Promise<void> {
  await expireCheckouts(stripe, customer)
  for (const subscription of await liveSubscriptions(stripe, customer)) {
    await cancelNow(stripe, subscription)
  }
}

export async function cancelNow(
  stripe: Stripe,
  subscription: LiveSubscription,
  { creditUnusedTime = false } = {},
): Promise<void> {
  const { subscriptions } = stripe.v1
  await dropUnpaidUpgrade(stripe, subscription)
  try {
    await subscriptions.cancel(subscription.id, {
      prorate: creditUnusedTime,
      invoice_now: creditUnusedTime,
    })
  } catch (error) {
    // Another request may have cancelled it since it was listed.
    if (!(error instanceof Stripe.errors.StripeInvalidRequestError)) throw error
    if (!hasEnded(await subscriptions.retrieve(subscription.id))) throw error
  }
}

/** Voiding its invoice discards a pending update, and leaves nothing to pay by mistake. */
export async function dropUnpaidUpgrade(
  stripe: Stripe,
  { raw, openInvoice }: LiveSubscription,
): Promise<void> {
  if (!raw.pending_update || !openInvoice) return
  const { invoices } = stripe.v1
  try {
    await invoices.voidInvoice(openInvoice.id)
  } catch (error) {
    if (!(error instanceof Stripe.errors.StripeInvalidRequestError)) throw error
    if ((await invoices.retrieve(openInvoice.id)).status !== 'void') throw error
  }
}
