import { createHmac } from 'node:crypto'
import { expect, onTestFinished, vi } from 'vitest'
import { fromNow, MINUTE } from '@/lib/terrace/foundation/core/time'
import { ok } from '@/lib/terrace/foundation/results/result'
import { inTenant } from '@/lib/terrace/kernel/operations/tenant-operation'
import { renameTenant } from '@/lib/terrace/management/tenants/rename-tenant'
import { makeOwner, valueOf } from '@/tests/support/factories'
import { startHttp } from '@/tests/support/http'
import { setUpInstallation } from '@/tests/support/installation'
import { ADDED, addNamed } from '@/tests/support/rows'
import { test } from '@/tests/support/stripe/provider-fixture'
import {
  createWebhook,
  getWebhook,
  listWebhooks,
  replayDelivery,
  testWebhook,
} from './manage-webhooks'

Object.assign(process.env, { APP_URL: 'http://localhost', OUTBOUND_ALLOW: '127.0.0.1/32' })
const { sql, jobsDone } = setUpInstallation({ worker: true })

async function subscribe(events, answer?) {
  const [owner, http] = [await makeOwner(), await startHttp(answer)]
  onTestFinished(http.close)
  const { id, secret } = valueOf(await createWebhook(owner, { url: http.url, events }))
  return {
    owner,
    http,
    id,
    secret,
    log: async () => valueOf(await getWebhook(owner, { id })).deliveries.data,
  }
}

test('changes in both planes are delivered, signed as the specification says', async () => {
  const { owner, http, secret } = await subscribe([ADDED, 'workspace.renamed'])
  const file = valueOf(await addNamed(owner, 'Zoë'))
  valueOf(
    await inTenant(owner, ({ record }) => record('group.updated', { name: 'Unheard' }).then(ok)),
  )
  await jobsDone()
  valueOf(await renameTenant(owner, { name: 'New' }))
  await jobsDone()

  expect(http.requests.map(({ body }) => JSON.parse(body))).toMatchObject([
    { type: ADDED, data: { id: file.id, name: 'Zoë' } },
    { type: 'workspace.renamed', data: { to: 'New' } },
  ])
  const [{ headers, body }] = http.requests
  const signed = createHmac('sha256', Buffer.from(secret.slice('whsec_'.length), 'base64')).update(
    `${headers['webhook-id']}.${headers['webhook-timestamp']}.${body}`,
  )
  expect(headers['webhook-signature']).toBe(`v1,${signed.digest('base64')}`)
})

test('a failure is tried again after a growing pause, and a replay has the same id', async () => {
  const { owner, http, id, log } = await subscribe(['plan.changed'], () => [500])
  valueOf(await testWebhook(owner, { id }))
  await vi.waitUntil(async () => (await log())[0].attempts === 1, 10_000)
  await sql('UPDATE graphile_worker._private_jobs SET run_at = now()')
  await vi.waitUntil(async () => (await log())[0].attempts === 2, 10_000)
  const [failed] = await log()
  expect(failed.outcome).toBe('HTTP 500')
  expect(failed.nextTryAt.getTime()).toBeGreaterThan(fromNow(4 * MINUTE).getTime())

  http.answer = () => [204]
  valueOf(await replayDelivery(owner, failed))
  await vi.waitUntil(async () => (await log())[0].deliveredAt, 10_000)
  await sql('UPDATE graphile_worker._private_jobs SET run_at = now()')
  await jobsDone()
  expect(http.requests.map(({ headers }) => headers['webhook-id'])).toEqual(
    Array(3).fill(failed.messageId),
  )
})

test('an answer of 410 turns the webhook off', async () => {
  const { owner, id } = await subscribe(['plan.changed'], () => [410])
  valueOf(await testWebhook(owner, { id }))
  await jobsDone()
  expect(valueOf(await listWebhooks(owner))).toMatchObject([{ isEnabled: false }])
})
