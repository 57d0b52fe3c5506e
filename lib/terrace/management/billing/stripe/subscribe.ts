import type Stripe from 'stripe'
import type { Offer } from '../provider'
import { cancelNow, changeRenewal, dropUnpaidUpgrade } from './cancel'
import { keepNewest } from './current-subscription'
import { expireCheckouts, openCheckout, openPortal } from './hosted-pages'
import { type LiveSubscription, liveSubscriptions, openInvoiceOf } from './live-subscriptions'
import { priceFor } from './prices'

export async function subscribe(
  stripe: Stripe,
  customer: string,
  offer: Offer,
  returnUrl: string,
): Promise<string | undefined> {
  // In this order, a checkout that is being paid right now either fails or shows up in the list.
  await expireCheckouts(stripe, customer)
  const live = await liveSubscriptions(stripe, customer)
  const current = (await keepNewest(stripe, live)) ?? live.find(isFirstPaymentOnItsWay)

  if (!current) {
    for (const abandoned of live) await cancelNow(stripe, abandoned)
    return openCheckout(stripe, customer, offer, returnUrl)
  }

  await changeRenewal(stripe, current, true)
  if (current.hasStarted && current.isPaid) {
    return changePrice(stripe, current, await priceFor(stripe, offer))
  }
  // What is owed comes first: a change of price would give credit for time that nobody paid for.
  return current.openInvoice?.hosted_invoice_url ?? openPortal(stripe, customer, returnUrl)
}

function isFirstPaymentOnItsWay({ raw, openInvoice }: LiveSubscription): boolean {
  return raw.status === 'active' && openInvoice !== undefined
}

/** Charges the difference at once. If that fails, the old price stays until the invoice is paid. */
async function changePrice(
  stripe: Stripe,
  subscription: LiveSubscription,
  price: string,
): Promise<string | undefined> {
  const { id, item, raw } = subscription
  const pendingItems = raw.pending_update?.subscription_items ?? []
  if (pendingItems.some((pending) => pending.price.id === price)) return upgradeInvoiceUrl(raw)

  await dropUnpaidUpgrade(stripe, subscription)
  if (item.price.id === price) return undefined

  const changed = await stripe.v1.subscriptions.update(id, {
    items: [{ id: item.id, price }],
    payment_behavior: 'pending_if_incomplete',
    proration_behavior: 'always_invoice',
    expand: ['latest_invoice'],
  })
  return changed.pending_update ? upgradeInvoiceUrl(changed) : undefined
}

function upgradeInvoiceUrl(subscription: Stripe.Subscription): string {
  const url = openInvoiceOf(subscription)?.hosted_invoice_url
  if (!url) throw new Error(`Stripe gave no invoice to pay for ${subscription.id}`)
  return url
}
