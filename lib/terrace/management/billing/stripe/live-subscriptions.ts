import type Stripe from 'stripe'
import type { Subscription } from '../provider'
import { fromMetadata } from './metadata'

/** A subscription to one of our prices that has not ended. */
export type LiveSubscription = Subscription & {
  id: string
  item: Stripe.SubscriptionItem
  raw: Stripe.Subscription
  /** Whether a first payment has arrived. */
  hasStarted: boolean
  /** Its latest invoice, if that still waits to be paid. */
  openInvoice?: Stripe.Invoice
}

/** Newest first. */
export async function liveSubscriptions(
  stripe: Stripe,
  customer: string,
): Promise<LiveSubscription[]> {
  const live: LiveSubscription[] = []
  const listed = stripe.v1.subscriptions.list({ customer, expand: ['data.latest_invoice'] })
  for await (const raw of listed) {
    const item = raw.items.data.find(({ price }) => fromMetadata(price.metadata))
    const planVersion = item && fromMetadata(item.price.metadata)
    if (!planVersion || hasEnded(raw)) continue

    live.push({
      ...planVersion,
      // Not the invoice's status: an open one may be for an upgrade that has not been applied.
      isPaid: raw.status === 'active' || raw.status === 'trialing',
      periodEndsAt: new Date(item.current_period_end * 1000),
      renews: !raw.cancel_at_period_end && raw.cancel_at === null,
      id: raw.id,
      item,
      raw,
      hasStarted: await wasEverPaid(stripe, raw),
      openInvoice: openInvoiceOf(raw),
    })
  }
  return live
}

export function hasEnded({ status }: Stripe.Subscription): boolean {
  return status === 'canceled' || status === 'incomplete_expired'
}

export function openInvoiceOf(subscription: Stripe.Subscription): Stripe.Invoice | undefined {
  const invoice = latestInvoiceOf(subscription)
  return invoice?.status === 'open' ? invoice : undefined
}

/** A bank debit makes a subscription `active` days before the money arrives, or fails to. */
async function wasEverPaid(stripe: Stripe, subscription: Stripe.Subscription): Promise<boolean> {
  if (subscription.status === 'incomplete') return false
  if (latestInvoiceOf(subscription)?.status === 'paid') return true
  const paid = await stripe.v1.invoices.list({
    subscription: subscription.id,
    status: 'paid',
    limit: 1,
  })
  return paid.data.length > 0
}

function latestInvoiceOf({ id, latest_invoice }: Stripe.Subscription): Stripe.Invoice | null {
  if (typeof latest_invoice === 'string') throw new Error(`Expand the latest invoice of ${id}`)
  return latest_invoice
}
