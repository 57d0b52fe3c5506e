import { expect } from 'vitest'
import { Unavailable } from '@/lib/terrace/foundation/core/unavailable'
import { providerFor, RETURN_URL, team, test } from '@/tests/support/stripe/provider-fixture'

test.for([429, 500, 503])('a %d is an outage', async (status, { stripe, provider, customer }) => {
  const calls = [
    () => provider.createCustomer({ id: 'globex', name: 'Globex' }),
    () => provider.subscribe(customer, team, RETURN_URL),
    () => provider.setRenewal(customer, false),
    () => provider.end(customer),
    () => provider.portalUrl(customer, RETURN_URL),
    () => provider.subscriptionOf(customer),
  ]
  for (const call of calls) {
    stripe.failNext(1, status)
    await expect(call()).rejects.toThrow(Unavailable)
    await call()
  }
})

test('a refused connection is an outage', async ({ stripe, provider, customer }) => {
  await stripe.close()
  await expect(provider.subscriptionOf(customer)).rejects.toThrow(Unavailable)
})

test('a wrong key is not an outage', async ({ stripe, customer }) => {
  const reading = providerFor(stripe, { secretKey: 'sk_test_wrong' }).subscriptionOf(customer)
  await expect(reading).rejects.toMatchObject({ type: 'StripeAuthenticationError' })
})

test('an unknown customer is not taken for one with no subscription', async ({ provider }) => {
  const reading = provider.subscriptionOf('cus_unknown')
  await expect(reading).rejects.toMatchObject({ code: 'resource_missing' })
})
