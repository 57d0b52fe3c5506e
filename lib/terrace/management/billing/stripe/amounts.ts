import Big from 'big.js'

// Stripe's lists (docs.stripe.com/currencies), which differ from ISO 4217 and so from `Intl`:
// ISK and UGX have no cents, yet Stripe counts both in hundredths.
const zeroDecimal = 'bif clp djf gnf jpy kmf krw mga pyg rwf vnd vuv xaf xof xpf'.split(' ')
const threeDecimal = 'bhd jod kwd omr tnd'.split(' ')

/** 9.5 dollars are 950, and 500 yen are 500. Throws rather than charge a rounded price. */
export function toMinorUnits(price: number, currency: string): number {
  const amount = new Big(price).times(10 ** decimalsOf(currency.toLowerCase())).toNumber()
  if (!Number.isInteger(amount)) throw new Error(`Stripe cannot charge ${price} ${currency}`)
  return amount
}

function decimalsOf(currency: string): number {
  if (zeroDecimal.includes(currency)) return 0
  return threeDecimal.includes(currency) ? 3 : 2
}
