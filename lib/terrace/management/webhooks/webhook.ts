import type { Control } from '@/lib/terrace/foundation/db/control'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'

type Webhook = Control.WebhookModel
type Switch = Pick<Webhook, 'isEnabled' | 'isWaiting'>
type Shown = Omit<Webhook, 'tenantId' | 'secret' | 'createdAt'> & { needsSecret: boolean }

export function toShown(webhook: Webhook): Shown {
  const { id, url, events, isEnabled, isWaiting, failingSince, needsUrl, secret } = webhook
  return { id, url, events, isEnabled, isWaiting, failingSince, needsUrl, needsSecret: !secret }
}

/** A restored webhook that should be on waits until it has both its secret and its URL. */
export function switched(isWanted: boolean, lacksPart: boolean): Switch {
  return { isEnabled: isWanted && !lacksPart, isWaiting: isWanted && lacksPart }
}

/** So that neither a second change nor `secrets rotate` misses what this one does. */
export async function lockWebhook(
  { db, tenant }: ControlContext,
  id: string,
): Promise<Webhook | null> {
  await db.$executeRaw`
    SELECT FROM control.webhooks WHERE id = ${id}::uuid AND tenant_id = ${tenant.id}::uuid FOR NO KEY UPDATE`
  return db.webhook.findUnique({ where: { id, tenantId: tenant.id } })
}
