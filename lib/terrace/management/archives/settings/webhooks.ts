import type { Control, ControlDb } from '@/lib/terrace/foundation/db/control'
import { lock } from '@/lib/terrace/foundation/db/locks'
import { eventTypes } from '@/lib/terrace/kernel/webhooks/events'
import { MAX_WEBHOOKS, webhookInput } from '@/lib/terrace/management/webhooks/manage-webhooks'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { accepted, leaveOut, type Restoring } from './restoring'
import type { Settings } from './settings-format'
import { plainStartOf } from './without-tokens'

type Archived = Settings['webhooks'][number]

export async function readWebhooks(db: ControlDb, { id: tenantId }: Tenant): Promise<Archived[]> {
  const webhooks = await db.webhook.findMany({ where: { tenantId }, orderBy: { createdAt: 'asc' } })
  return webhooks.map(({ id, events, isEnabled, isWaiting, needsUrl, ...webhook }) => {
    const { url, isCut } = plainStartOf(webhook.url)
    return { id, url, needsUrl: needsUrl || isCut, events, isEnabled: isEnabled || isWaiting }
  })
}

/** One that the tenant still has keeps its URL, its secret and whether it is on. */
async function put(
  restoring: Restoring,
  { id, url, needsUrl, events, isEnabled }: Archived,
): Promise<Control.WebhookModel | undefined> {
  const { db, tenant, isCopy } = restoring
  const tenantId = tenant.id
  const known = events.filter((type) => eventTypes.includes(type))
  const input = accepted(restoring, url, webhookInput, { url, events: known })
  if (!input) return undefined

  const holder = await db.webhook.findUnique({ where: { id } })
  if (holder?.tenantId === tenantId)
    return db.webhook.update({ where: { id }, data: { events: input.events } })
  // An admin may have deleted it and added it again.
  const successor = await db.webhook.findFirst({ where: { tenantId, url, secret: { not: null } } })
  if (successor && !needsUrl) return successor

  if ((await db.webhook.count({ where: { tenantId } })) >= MAX_WEBHOOKS) {
    leaveOut(restoring, url, [{ code: 'webhook.tooMany', params: { max: MAX_WEBHOOKS } }])
    return undefined
  }
  return db.webhook.create({
    data: {
      ...input,
      id: isCopy || holder ? undefined : id,
      tenantId,
      needsUrl,
      isEnabled: false,
      isWaiting: isEnabled && !isCopy,
    },
  })
}

export async function restoreWebhooks(restoring: Restoring, archived: Archived[]): Promise<void> {
  const { db, tenant, note } = restoring
  await lock(db, `webhooks:${tenant.id}`)
  for (const each of archived) {
    const webhook = await put(restoring, each)
    if (webhook?.secret === null) note('restored.webhookSecret', { url: each.url })
    if (webhook?.needsUrl) note('restored.webhookUrl', { url: each.url })
  }
}
