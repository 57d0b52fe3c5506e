import { Webhook } from 'standardwebhooks'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { unseal } from '@/lib/terrace/foundation/core/secrets'
import { DAY, fromNow, HOUR, MINUTE, SECOND } from '@/lib/terrace/foundation/core/time'
import {
  control,
  type Control,
  type ControlDb,
  withControl,
} from '@/lib/terrace/foundation/db/control'
import { guardedFetch } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { addTenantJobs, enqueueEach } from '@/lib/terrace/foundation/queue/enqueue'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { type Message, PUBLISH_JOB } from './events'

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

type Delivery = Control.WebhookDeliveryGetPayload<{ include: { webhook: true } }>

async function send({
  webhook,
  messageId,
  body,
}: Delivery): Promise<{ status?: number; outcome: string }> {
  const now = new Date()
  const signature = new Webhook(unseal(webhook.secret)).sign(messageId, now, body)
  try {
    const { status, body: answer } = await guardedFetch(webhook.url, {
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
    return { status, outcome: `HTTP ${status}` }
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
      include: { webhook: true },
    })
    if (!delivery) return
    if (!delivery.webhook.isEnabled)
      return void (await control().webhookDelivery.updateMany({ where, data: { nextTryAt: null } }))

    const { status = 0, outcome } = await send(delivery)
    const isDelivered = status >= 200 && status < 300
    const pause = isDelivered || status === 410 ? undefined : PAUSES[attempts]
    const nextTryAt = pause ? fromNow(pause * (1 + Math.random() / 10)) : null

    await withControl(async (db) => {
      const data = {
        outcome,
        nextTryAt,
        attempts: attempts + 1,
        deliveredAt: isDelivered ? new Date() : null,
      }
      if ((await db.webhookDelivery.updateMany({ where, data })).count === 0) return
      if (status === 410)
        await db.webhook.updateMany({
          where: { id: delivery.webhookId },
          data: { isEnabled: false },
        })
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
