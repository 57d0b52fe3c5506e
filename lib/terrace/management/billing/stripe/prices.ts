import type Stripe from 'stripe'
import type { Offer } from '../provider'
import { toMinorUnits } from './amounts'
import { toMetadata } from './metadata'

/** The id of the offer's price, which is created with its product when it is first sold. */
export async function priceFor(stripe: Stripe, offer: Offer): Promise<string> {
  const currency = offer.currency.toLowerCase()
  const amount = toMinorUnits(offer.monthlyPrice, currency)
  const key = `terrace:${offer.plan}:${offer.version}:${amount}:${currency}`

  const [known] = (await stripe.v1.prices.list({ lookup_keys: [key], active: true })).data
  if (known) return known.id

  const created = await stripe.v1.prices.create({
    currency,
    unit_amount: amount,
    recurring: { interval: 'month' },
    product_data: { name: offer.name, metadata: toMetadata(offer) },
    metadata: toMetadata(offer),
    lookup_key: key,
    // An archived price may hold the key, or one that another request made a moment ago.
    transfer_lookup_key: true,
  })
  return created.id
}
