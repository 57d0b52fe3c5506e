// The other tests mean little unless the stand-in is as strict as Stripe.
import { once } from 'node:events'
import { createServer } from 'node:http'
import { buffer } from 'node:stream/consumers'
import { expect } from 'vitest'
import { RETURN_URL, team, test } from '@/tests/support/stripe/provider-fixture'

test('unknown and missing parameters are refused', async ({ sdk }) => {
  await expect(sdk.customers.create({ colour: 'red' })).rejects.toMatchObject({
    code: 'parameter_unknown',
    param: 'colour',
  })
  await expect(sdk.billingPortal.sessions.create({})).rejects.toMatchObject({
    code: 'parameter_missing',
    param: 'customer',
  })
})

test('an idempotency key is tied to its parameters', async ({ sdk }) => {
  const create = (name) => sdk.customers.create({ name }, { idempotencyKey: 'once' })
  expect(await create('Acme')).toEqual(await create('Acme'))
  await expect(create('Globex')).rejects.toMatchObject({ type: 'StripeIdempotencyError' })
})

test('only what is asked for is expanded', async ({ sdk, subscriber }) => {
  const list = (expand) => sdk.subscriptions.list({ customer: subscriber, expand })
  expect((await list(['data.latest_invoice'])).data).toMatchObject([
    { customer: subscriber, latest_invoice: { status: 'paid' } },
  ])
  await expect(list(['latest_invoice'])).rejects.toThrow('cannot be expanded')
})

test('Checkout is a form that leads back to the app', async ({ stripe, provider, customer }) => {
  const url = await provider.subscribe(customer, team, RETURN_URL)
  const pay = () => fetch(url, { method: 'POST', body: 'button=Pay', redirect: 'manual' })
  expect(await (await fetch(url)).text()).toContain(`<a href="${RETURN_URL}">Back</a>`)

  stripe.declineCard(customer, true)
  expect(await (await pay()).text()).toContain('Your card was declined.')
  stripe.declineCard(customer, false)
  expect((await pay()).headers.get('location')).toBe(RETURN_URL)
})

test('webhooks arrive signed and in order', async ({
  stripe,
  provider,
  subscriber,
  onTestFinished,
}) => {
  const received = []
  const server = createServer(async (request, response) => {
    const about = await provider.readWebhook(await buffer(request), new Headers(request.headers))
    received.push({ host: request.headers.host, ...about })
    response.end()
  })
  onTestFinished(() => void server.close())
  await once(server.listen(0, '127.0.0.1'), 'listening')
  const host = `app.localhost:${server.address().port}`
  const earlier = stripe.events.length

  stripe.sendWebhooksTo(`http://${host}/webhook`)
  await stripe.endPeriod(subscriber)

  const events = stripe.events.slice(earlier)
  expect(stripe.deliveries).toEqual(events.map((event) => ({ event, status: 200 })))
  expect(received).toEqual(Array(3).fill({ host, customer: subscriber }))
})
