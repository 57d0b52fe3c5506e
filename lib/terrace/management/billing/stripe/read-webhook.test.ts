import { expect } from 'vitest'
import { providerFor, test } from '@/tests/support/stripe/provider-fixture'

const read = (provider, { body, headers }) =>
  provider.readWebhook(Buffer.from(body), new Headers(headers))

test('a signed event names its customer, if any', async ({ stripe, provider, subscriber }) => {
  expect(stripe.events.map(({ type }) => type)).toContain('checkout.session.completed')
  for (const event of stripe.events) {
    const customer = /^(price|product)\./.test(event.type) ? undefined : subscriber
    expect(await read(provider, stripe.sign(event)), event.type).toEqual({ customer })
  }
})

test('a changed, old or foreign event is refused', async ({ stripe, provider, customer }) => {
  const [event] = stripe.events
  const signed = stripe.sign(event)
  const changed = { ...signed, body: signed.body.replace(customer, 'cus_other') }
  const old = stripe.sign(event, { timestamp: event.created - 600 })

  expect(await read(provider, changed)).toBeUndefined()
  expect(await read(provider, { ...signed, body: '' })).toBeUndefined()
  expect(await read(provider, old)).toBeUndefined()
  expect(await read(providerFor(stripe, { webhookSecret: 'whsec_other' }), signed)).toBeUndefined()
})

test.for([undefined, '', 'nonsense', 't=1', 't=1,v1=', 't=1,v1', 't=x,v1=é'])(
  'the signature %j is refused',
  async (signature, { provider }) => {
    const headers = signature === undefined ? {} : { 'stripe-signature': signature }
    expect(await read(provider, { body: '{}', headers })).toBeUndefined()
  },
)
