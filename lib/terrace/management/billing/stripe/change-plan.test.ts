import { describe, expect } from 'vitest'
import { business, RETURN_URL, team, test as base } from '@/tests/support/stripe/provider-fixture'

const test = base.extend({
  /** The invoice for an upgrade to Business that the subscriber's card did not pay. */
  async unpaidUpgrade({ stripe, provider, subscriber }, provide) {
    stripe.declineCard(subscriber, true)
    await provide(await provider.subscribe(subscriber, business, RETURN_URL))
  },
})

test('an upgrade charges the difference, once', async ({ stripe, provider, subscriber }) => {
  expect(await provider.subscribe(subscriber, business, RETURN_URL)).toBeUndefined()
  expect(await provider.subscribe(subscriber, business, RETURN_URL)).toBeUndefined()

  expect(await provider.subscriptionOf(subscriber)).toMatchObject({ plan: 'business' })
  expect(stripe.all('invoice')).toMatchObject([{ amount_paid: 7000 }, { amount_paid: 2900 }])
})

test('a downgrade needs no card', async ({ stripe, provider, subscriber }) => {
  await provider.subscribe(subscriber, business, RETURN_URL)
  stripe.declineCard(subscriber, true)
  expect(await provider.subscribe(subscriber, team, RETURN_URL)).toBeUndefined()
  expect(await provider.subscriptionOf(subscriber)).toMatchObject({ plan: 'team', isPaid: true })
})

test.for([team, business])(
  'choosing $name takes a cancellation back',
  async (offer, { provider, subscriber }) => {
    await provider.setRenewal(subscriber, false)
    await provider.subscribe(subscriber, offer, RETURN_URL)
    const subscription = await provider.subscriptionOf(subscriber)
    expect(subscription).toMatchObject({ plan: offer.plan, renews: true })
  },
)

test('an overdue invoice must be paid before a change', async ({
  stripe,
  provider,
  subscriber,
}) => {
  stripe.declineCard(subscriber, true)
  await stripe.endPeriod(subscriber)
  const url = await provider.subscribe(subscriber, { ...business, monthlyPrice: 1 }, RETURN_URL)

  expect(url).toBe(stripe.all('invoice', { status: 'open' })[0].hosted_invoice_url)
  expect(await provider.subscriptionOf(subscriber)).toMatchObject({ plan: 'team', isPaid: false })
})

describe('an unpaid upgrade', () => {
  test('applies only when it is paid', async ({ stripe, provider, customer, unpaidUpgrade }) => {
    expect(await provider.subscriptionOf(customer)).toMatchObject({ plan: 'team', isPaid: true })
    stripe.declineCard(customer, false)
    await stripe.pay(unpaidUpgrade)
    expect(await provider.subscriptionOf(customer)).toMatchObject({ plan: 'business' })
  })

  test('keeps its invoice when asked for again', async ({ provider, customer, unpaidUpgrade }) => {
    expect(await provider.subscribe(customer, business, RETURN_URL)).toBe(unpaidUpgrade)
  })

  test('gives way to another', async ({ stripe, provider, customer, unpaidUpgrade }) => {
    const url = await provider.subscribe(customer, { ...business, version: 2 }, RETURN_URL)
    stripe.declineCard(customer, false)
    await expect(stripe.pay(unpaidUpgrade)).rejects.toThrow('void')
    await stripe.pay(url)
    expect(await provider.subscriptionOf(customer)).toMatchObject({ plan: 'business', version: 2 })
  })

  test('is dropped by choosing the old plan', async ({
    stripe,
    provider,
    customer,
    unpaidUpgrade,
  }) => {
    expect(await provider.subscribe(customer, team, RETURN_URL)).toBeUndefined()
    await expect(stripe.pay(unpaidUpgrade)).rejects.toThrow('void')
    expect(await provider.subscriptionOf(customer)).toMatchObject({ plan: 'team', isPaid: true })
  })

  test('cannot be paid after the end', async ({ stripe, provider, customer, unpaidUpgrade }) => {
    await Promise.all([provider.end(customer), provider.end(customer)])
    await expect(stripe.pay(unpaidUpgrade)).rejects.toThrow('void')
  })
})
