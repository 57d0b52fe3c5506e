import { randomBytes } from 'node:crypto'
import { z } from 'zod'
import { seal } from '@/lib/terrace/foundation/core/secrets'
import { fromNow, HOUR } from '@/lib/terrace/foundation/core/time'
import { lock } from '@/lib/terrace/foundation/db/locks'
import { byId, flag, id, noInput } from '@/lib/terrace/foundation/input/fields'
import { newestFirst } from '@/lib/terrace/foundation/input/paging'
import { publicUrl } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { controlOperation, controlQuery } from '@/lib/terrace/kernel/operations/control-operation'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { addDeliveries, deliverWebhook } from '@/lib/terrace/kernel/webhooks/deliver'
import { type Details, eventTypes, toMessage } from '@/lib/terrace/kernel/webhooks/events'
import { OVERLAP_HOURS, stillSigning } from '@/lib/terrace/kernel/webhooks/signatures'
import { lockWebhook, switched, toShown } from './webhook'

export const MAX_WEBHOOKS = 20
const permission = 'webhooks.manage'

export const webhookInput = z.object({
  url: publicUrl,
  events: z.array(z.enum(eventTypes)).min(1).max(1000).prefault([]),
})

const newSecret = (): string => `whsec_${randomBytes(32).toString('base64')}`

/** The rest of a URL often holds a token, which the audit log must not. */
const about = ({ url }: { url: string }): Details => ({ host: new URL(url).host })

export const listWebhooks = controlQuery({
  permission,
  input: noInput,
  async run({ db, tenant }) {
    const webhooks = await db.webhook.findMany({
      where: { tenantId: tenant.id },
      orderBy: { createdAt: 'asc' },
    })
    return ok(webhooks.map(toShown))
  },
})

/** Returns the secret, which is not shown again. */
export const createWebhook = controlOperation({
  permission,
  input: webhookInput,
  async run({ db, tenant, record }, input) {
    await lock(db, `webhooks:${tenant.id}`)
    if ((await db.webhook.count({ where: { tenantId: tenant.id } })) >= MAX_WEBHOOKS)
      return fail('webhook.tooMany', { max: MAX_WEBHOOKS })
    const secret = newSecret()
    await record('webhook.created', about(input))
    const { id } = await db.webhook.create({
      data: { ...input, tenantId: tenant.id, secret: seal(secret) },
    })
    return ok({ id, secret })
  },
})

export const updateWebhook = controlOperation({
  permission,
  input: webhookInput.extend({ id, isEnabled: flag }),
  async run(context, { id, isEnabled, ...data }) {
    const { db, record } = context
    const webhook = await lockWebhook(context, id)
    if (!webhook) return fail('notFound')
    // With a new URL, or turned on again, it starts afresh.
    const failingSince = webhook.url !== data.url || !webhook.isEnabled ? null : undefined
    await db.webhook.update({
      where: { id },
      data: { ...data, ...switched(isEnabled, !webhook.secret), needsUrl: false, failingSince },
    })
    await record('webhook.updated', about(data))
    return ok()
  },
})

export const replaceWebhookSecret = controlOperation({
  permission,
  whileLapsed: true,
  input: byId,
  async run(context, { id }) {
    const { db, record } = context
    const webhook = await lockWebhook(context, id)
    if (!webhook) return fail('notFound')
    const secret = newSecret()
    const expiresAt = fromNow(OVERLAP_HOURS * HOUR)
    await db.webhook.update({
      where: { id },
      data: {
        secret: seal(secret),
        formerSecrets: { create: webhook.secret ? { secret: webhook.secret, expiresAt } : [] },
        ...switched(webhook.isEnabled || webhook.isWaiting, webhook.needsUrl),
      },
    })
    await record('webhook.updated', about(webhook))
    return ok({ secret })
  },
})

export const deleteWebhook = controlOperation({
  permission,
  whileLapsed: true,
  input: byId,
  async run({ db, tenant, record }, { id }) {
    const webhook = await db.webhook.findUnique({ where: { id, tenantId: tenant.id } })
    if (!webhook) return fail('notFound')
    await db.webhook.deleteMany({ where: { id } })
    await record('webhook.deleted', about(webhook))
    return ok()
  },
})

export const getWebhook = controlQuery({
  permission,
  input: byId.extend(newestFirst.input),
  async run({ db, tenant }, { id, ...input }) {
    const webhook = await db.webhook.findUnique({
      where: { id, tenantId: tenant.id },
      include: { formerSecrets: { ...stillSigning(), select: { expiresAt: true } } },
    })
    if (!webhook) return fail('notFound')
    const deliveries = await newestFirst.page(input, (window) =>
      db.webhookDelivery.findMany({ ...window, where: { AND: [window.where, { webhookId: id }] } }),
    )
    return ok({
      ...toShown(webhook),
      overlapUntil: webhook.formerSecrets[0]?.expiresAt,
      deliveries,
    })
  },
})

const limitTries = ({ tenant }: Caller): Promise<Result> =>
  rateLimit({ webhookTriesPerTenant: tenant.id })

export const testWebhook = controlOperation({
  permission,
  input: byId,
  before: limitTries,
  async run({ db, tenant }, { id }) {
    if (!(await db.webhook.count({ where: { id, tenantId: tenant.id, isEnabled: true } })))
      return fail('notFound')
    await addDeliveries(db, tenant.id, [id], toMessage('webhook.test'))
    return ok()
  },
})

/** Sends the same message again, under the same id. */
export const replayDelivery = controlOperation({
  permission,
  input: byId,
  before: limitTries,
  async run({ db, tenant, enqueue }, { id }) {
    const where = { id, webhook: { tenantId: tenant.id, isEnabled: true } }
    const [delivery] = await db.webhookDelivery.updateManyAndReturn({
      where,
      data: { nextTryAt: new Date() },
    })
    if (!delivery) return fail('notFound')
    await enqueue(deliverWebhook, { id, attempts: delivery.attempts })
    return ok()
  },
})
