import type Stripe from 'stripe'

/** Only says whom to look up again, so an event that is repeated or late does no harm. */
export async function readWebhook(
  stripe: Stripe,
  secret: string,
  body: Uint8Array,
  headers: Headers,
): Promise<{ customer?: string } | undefined> {
  const event = await stripe.webhooks
    .constructEventAsync(body, headers.get('stripe-signature') ?? '', secret)
    // Not only `StripeSignatureVerificationError`: some malformed headers give a plain error.
    .catch(() => undefined)
  return event && { customer: customerOf(event) }
}

function customerOf({ data: { object } }: Stripe.Event): string | undefined {
  if ('object' in object && object.object === 'customer') return object.id
  return 'customer' in object && typeof object.customer === 'string' ? object.customer : undefined
}
