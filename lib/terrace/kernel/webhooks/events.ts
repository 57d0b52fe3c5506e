import { randomUUID } from 'node:crypto'
import { cached } from '@/lib/terrace/foundation/db/cached'
import { control, type ControlDb } from '@/lib/terrace/foundation/db/control'
import { english } from '@/lib/terrace/foundation/i18n/messages'
import { addTenantJobs } from '@/lib/terrace/foundation/queue/enqueue'

/** What is sent, under the id by which a receiver knows a repeat. */
export type Message = { id: string; type: string; timestamp: string; data: Details }

/** Every action in a tenant's audit log. */
export const eventTypes = Object.entries(english.audit)
  .filter(([subject]) => subject in english.auditLog.subjects)
  .flatMap(([subject, actions]) => Object.keys(actions).map((action) => `${subject}.${action}`))
  .filter(
    (type) =>
      !['workspace.purged', 'account.passwordSet', 'account.securityChanged'].includes(type),
  )

export const PUBLISH_JOB = 'webhooks.publish'

export function toMessage(type: string, data: Details = {}): Message {
  return {
    id: `msg_${randomUUID().replaceAll('-', '')}`,
    type,
    timestamp: new Date().toISOString(),
    data,
  }
}

export const subscribedEvents = cached({
  name: 'subscribedEvents',
  tags: (tenantId: string) => [`webhooks:${tenantId}`],
  load: async (tenantId) =>
    (await control().webhook.findMany({ where: { tenantId, isEnabled: true } })).flatMap(
      ({ events }) => events,
    ),
})

/** For a change in the control plane, in its transaction. */
export async function publishInControl(
  db: ControlDb,
  tenantId: string | undefined,
  type: string,
  each: Details[],
): Promise<void> {
  if (
    !tenantId ||
    !(await db.webhook.count({ where: { tenantId, isEnabled: true, events: { has: type } } }))
  )
    return
  await addTenantJobs(
    db,
    tenantId,
    each.map((data) => ({ name: PUBLISH_JOB, payload: toMessage(type, data) })),
  )
}

export type Details = Record<string, string | number | null>
