import { describe, expect } from 'vitest'
import { business, RETURN_URL, team, test } from '@/tests/support/stripe/provider-fixture'

describe('customers', () => {
  test('a tenant gets one, even if renamed meanwhile', async ({ stripe, provider, customer }) => {
    expect(await provider.createCustomer({ id: 'acme', name: 'Acme & Søn' })).toBe(customer)
    expect(stripe.all('customer')).toMatchObject([{ name: 'Acme & Søn', email: 'ada@example.com' }])
    expect(await provider.createCustomer({ id: 'globex', name: 'Acme' })).not.toBe(customer)
  })
})

describe('prices', () => {
  test('there is one for each version and amount', async ({ stripe, provider, customer }) => {
    const yen = { ...team, monthlyPrice: 2900, currency: 'JPY' }
    for (const offer of [
      team,
      team,
      { ...team, version: 2 },
      { ...team, monthlyPrice: 9.5 },
      yen,
    ]) {
      await provider.subscribe(customer, offer, RETURN_URL)
    }
    expect(stripe.all('price').map((price) => [price.lookup_key, price.unit_amount])).toEqual([
      ['terrace:team:1:2900:jpy', 2900],
      ['terrace:team:1:950:usd', 950],
      ['terrace:team:2:2900:usd', 2900],
      ['terrace:team:1:2900:usd', 2900],
    ])
  })

  test('an archived one is replaced', async ({ stripe, provider, sdk, subscriber }) => {
    await sdk.prices.update(stripe.all('price')[0].id, { active: false })
    const other = await provider.createCustomer({ id: 'globex', name: 'Globex' })
    await stripe.pay(await provider.subscribe(other, team, RETURN_URL))

    expect(await provider.subscriptionOf(other)).toMatchObject({ plan: 'team' })
    expect(await provider.subscriptionOf(subscriber)).toMatchObject({ plan: 'team' })
  })

  test('those of other products are left alone', async ({ stripe, provider, sdk, customer }) => {
    const { id: price } = await sdk.prices.create({
      currency: 'usd',
      unit_amount: 500,
      recurring: { interval: 'month' },
      product_data: { name: 'Consulting' },
      metadata: { plan: 'business', version: 1 },
    })
    const { url } = await sdk.checkout.sessions.create({
      mode: 'subscription',
      customer,
      line_items: [{ price, quantity: 1 }],
      success_url: RETURN_URL,
    })
    await provider.end(customer)
    await stripe.pay(url)

    expect(await provider.subscriptionOf(customer)).toBeUndefined()
    expect(await provider.subscribe(customer, team, RETURN_URL)).toContain('/checkout/')
    await provider.setRenewal(customer, false)
    await provider.end(customer)
    expect(stripe.all('subscription')).toMatchObject([{ status: 'active', cancel_at: null }])
  })
})

describe('a first subscription', () => {
  test('starts when Checkout is paid', async ({ stripe, provider, customer }) => {
    const url = await provider.subscribe(customer, { ...team, version: 3 }, RETURN_URL)
    stripe.declineCard(customer, true)
    await expect(stripe.pay(url)).rejects.toThrow('declined')
    expect(await provider.subscriptionOf(customer)).toBeUndefined()

    stripe.declineCard(customer, false)
    expect(await stripe.pay(url)).toBe(RETURN_URL)
    expect(await provider.subscriptionOf(customer)).toEqual({
      plan: 'team',
      version: 3,
      isPaid: true,
      renews: true,
      periodEndsAt: new Date(stripe.all('subscription_item')[0].current_period_end * 1000),
    })
  })

  test('cannot be paid in an older tab', async ({ stripe, provider, customer }) => {
    const older = await provider.subscribe(customer, team, RETURN_URL)
    await stripe.pay(await provider.subscribe(customer, business, RETURN_URL))
    await expect(stripe.pay(older)).rejects.toThrow('expired')
  })

  test.for(['active', 'incomplete'])(
    'waits for a delayed payment while Stripe calls it %s',
    async (delayed, { stripe, provider, customer }) => {
      await stripe.pay(await provider.subscribe(customer, team, RETURN_URL), { delayed })
      expect(await provider.subscriptionOf(customer)).toBeUndefined()
      await stripe.settle(customer)
      expect(await provider.subscriptionOf(customer)).toMatchObject({ plan: 'team', isPaid: true })
    },
  )

  test('is not sold twice while a debit is on its way', async ({ stripe, provider, customer }) => {
    await stripe.pay(await provider.subscribe(customer, team, RETURN_URL), { delayed: 'active' })
    expect(await provider.subscribe(customer, business, RETURN_URL)).toContain('/invoice/')
    expect(stripe.all('invoice')).toHaveLength(1)
  })

  test('never starts if no payment ever arrives', async ({ stripe, provider, customer }) => {
    await stripe.pay(await provider.subscribe(customer, team, RETURN_URL), { delayed: 'active' })
    await stripe.bounce(customer)
    expect(await provider.subscriptionOf(customer)).toBeUndefined()
    stripe.declineCard(customer, true)
    await stripe.endPeriod(customer)
    expect(await provider.subscriptionOf(customer)).toBeUndefined()
  })

  test.for([
    ['active', 'canceled'],
    ['incomplete', 'incomplete_expired'],
  ])('replaces a failed one that is %s', async ([delayed, end], { stripe, provider, customer }) => {
    await stripe.pay(await provider.subscribe(customer, team, RETURN_URL), { delayed })
    await stripe.bounce(customer)
    await stripe.pay(await provider.subscribe(customer, business, RETURN_URL))

    expect(await provider.subscriptionOf(customer)).toMatchObject({ plan: 'business' })
    expect(stripe.all('subscription')).toMatchObject([{ status: 'active' }, { status: end }])
  })

  test('paid twice keeps the newer and credits the older', async ({
    stripe,
    provider,
    sdk,
    subscriber,
  }) => {
    const { url } = await sdk.checkout.sessions.create({
      mode: 'subscription',
      customer: subscriber,
      line_items: [{ price: stripe.all('price')[0].id, quantity: 1 }],
      success_url: RETURN_URL,
    })
    await stripe.pay(url)
    const reads = await Promise.all([1, 2, 3].map(() => provider.subscriptionOf(subscriber)))

    expect(reads).toMatchObject(Array(3).fill({ plan: 'team', isPaid: true }))
    expect(stripe.all('subscription')).toMatchObject([{ status: 'active' }, { status: 'canceled' }])
    expect(stripe.all('customer')).toMatchObject([{ balance: -2900 }])
  })
})
