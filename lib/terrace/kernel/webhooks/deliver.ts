import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { DAY, fromNow, HOUR, MINUTE, SECOND } from '@/lib/terrace/foundation/core/time'
import {
  control,
  type Control,
  type ControlDb,
  withControl,
} from '@/lib/terrace/foundation/db/control'
import { guardedFetch } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { retryAfter } from '@/lib/terrace/foundation/outbound/retry-after'
import { addTenantJobs, enqueueEach } from '@/lib/terrace/foundation/queue/enqueue'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import { type Message, PUBLISH_JOB } from './events'
import { noteHealth } from './health'
import { signatures, stillSigning } from './signatures'

/** The pauses between attempts, as the Standard Webhooks specification suggests. */
const PAUSES = [
  5 * SECOND,
  5 * MINUTE,
  30 * MINUTE,
  2 * HOUR,
  5 * HOUR,
  10 * HOUR,
  14 * HOUR,
  20 * HOUR,
  DAY,
]

/** A receiver's Retry-After lengthens a pause, up to this. */
const LONGEST_WAIT = DAY

type Delivery = Control.WebhookDeliveryGetPayload<{
  include: { webhook: { include: { formerSecrets: true } } }
}>

async function send(
  { webhook, messageId, body }: Delivery,
  secret: string,
): Promise<{ status?: number; outcome: string; wait?: number }> {
  const now = new Date()
  const signature = signatures({ ...webhook, secret }, messageId, now, body)
  try {
    const {
      status,
      headers,
      body: answer,
    } = await guardedFetch(webhook.url, {
      method: 'POST',
      headers: {
        'content-type': 'application/json',
        'webhook-id': messageId,
        'webhook-timestamp': String(Math.floor(now.getTime() / SECOND)),
        'webhook-signature': signature,
      },
      body,
    })
    await answer?.cancel().catch(() => undefined)
    return { status, outcome: `HTTP ${status}`, wait: retryAfter(headers) }
  } catch (error) {
    return { outcome: messageOf(error).slice(0, 200) }
  }
}

/** A receiver's failure is not the job's: it is logged for the tenant, and the next try is scheduled. */
export const deliverWebhook: Job<{ id: string; attempts: number }> = {
  name: 'webhooks.deliver',
  async run({ id, attempts }, tenantId = '') {
    // With another count, a replay has overtaken this try.
    const where = { id, attempts, webhook: { tenantId } }
    const delivery = await control().webhookDelivery.findFirst({
      where,
      include: { webhook: { include: { formerSecrets: stillSigning() } } },
    })
    const tenant = await tenantById(tenantId)
    if (!delivery || !tenant) return
    const { isEnabled, secret } = delivery.webhook
    if (!isEnabled || !secret)
      return void (await control().webhookDelivery.updateMany({ where, data: { nextTryAt: null } }))

    const { status = 0, outcome, wait = 0 } = await send(delivery, secret)
    const isDelivered = status >= 200 && status < 300
    const pause = isDelivered || status === 410 ? undefined : PAUSES[attempts]
    const nextTryAt = pause
      ? fromNow(Math.max(pause * (1 + Math.random() / 10), Math.min(wait, LONGEST_WAIT)))
      : null

    await withControl(async (db) => {
      const data = {
        outcome,
        nextTryAt,
        attempts: attempts + 1,
        deliveredAt: isDelivered ? new Date() : null,
      }
      if ((await db.webhookDelivery.updateMany({ where, data })).count === 0) return
      await noteHealth(db, tenant, { ...delivery, ...data }, status)
      const payload = { id, attempts: attempts + 1 }
      if (nextTryAt)
        await addTenantJobs(db, tenantId, [
          { name: deliverWebhook.name, payload, runAt: nextTryAt },
        ])
    })
  },
}

/** A message that a webhook has already is not added again. */
export async function addDeliveries(
  db: ControlDb,
  tenantId: string,
  webhookIds: string[],
  { id: messageId, ...message }: Message,
): Promise<void> {
  const added = await db.webhookDelivery.createManyAndReturn({
    data: webhookIds.map((webhookId) => ({
      webhookId,
      messageId,
      event: message.type,
      body: JSON.stringify(message),
      nextTryAt: new Date(),
    })),
    skipDuplicates: true,
  })
  await enqueueEach(
    db,
    deliverWebhook,
    added.map(({ id }) => ({ id, attempts: 0 })),
    tenantId,
  )
}

export const publishEvent: Job<Message> = {
  name: PUBLISH_JOB,
  run: (message, tenantId = '') =>
    withControl(async (db) => {
      const webhooks = await db.webhook.findMany({
        where: { tenantId, isEnabled: true, events: { has: message.type } },
      })
      await addDeliveries(
        db,
        tenantId,
        webhooks.map(({ id }) => id),
        message,
      )
    }),
}
