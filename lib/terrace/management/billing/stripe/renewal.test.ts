import { expect } from 'vitest'
import { RETURN_URL, team, test } from '@/tests/support/stripe/provider-fixture'

test('a renewal moves the end of the period', async ({ stripe, provider, subscriber }) => {
  const before = await provider.subscriptionOf(subscriber)
  await stripe.endPeriod(subscriber)
  const after = await provider.subscriptionOf(subscriber)

  expect(after.isPaid).toBe(true)
  expect(Number(after.periodEndsAt)).toBeGreaterThan(Number(before.periodEndsAt))
})

test('a failed renewal is unpaid until it is settled', async ({ stripe, provider, subscriber }) => {
  stripe.declineCard(subscriber, true)
  for (const status of ['past_due', 'unpaid']) {
    await stripe.endPeriod(subscriber)
    expect(stripe.all('subscription')).toMatchObject([{ status }])
    expect(await provider.subscriptionOf(subscriber)).toMatchObject({ plan: 'team', isPaid: false })
  }
  await stripe.settle(subscriber)
  expect(await provider.subscriptionOf(subscriber)).toMatchObject({ isPaid: true })
})

test('a cancelled subscription lasts out its period', async ({ stripe, provider, subscriber }) => {
  for (const renews of [false, false, true, true, false]) {
    await provider.setRenewal(subscriber, renews)
    expect(await provider.subscriptionOf(subscriber)).toMatchObject({ isPaid: true, renews })
  }
  await stripe.endPeriod(subscriber)
  expect(await provider.subscriptionOf(subscriber)).toBeUndefined()
  expect(await provider.subscribe(subscriber, team, RETURN_URL)).toContain('/checkout/')
})

test('a cancellation in the portal can be taken back', async ({ stripe, provider, subscriber }) => {
  await stripe.press(await provider.portalUrl(subscriber, RETURN_URL), 'Cancel subscription')
  expect(await provider.subscriptionOf(subscriber)).toMatchObject({ renews: false })

  await provider.setRenewal(subscriber, true)
  await stripe.endPeriod(subscriber)
  expect(await provider.subscriptionOf(subscriber)).toMatchObject({ renews: true })
})

test('ending is at once, and safe to repeat', async ({ provider, subscriber }) => {
  await Promise.all([provider.end(subscriber), provider.end(subscriber)])
  await provider.end(subscriber)
  await provider.setRenewal(subscriber, true)
  expect(await provider.subscriptionOf(subscriber)).toBeUndefined()
})

test('ending closes an open checkout', async ({ stripe, provider, customer }) => {
  const url = await provider.subscribe(customer, team, RETURN_URL)
  await Promise.all([provider.end(customer), provider.end(customer)])
  await expect(stripe.pay(url)).rejects.toThrow('expired')
})
