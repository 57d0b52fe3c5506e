// An audit event is written in the transaction of the change that it describes.
import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import type { TenantDb } from '@/lib/terrace/foundation/db/with-tenant'
import type { AuditAction } from '@/lib/terrace/foundation/i18n/messages'
import type { Actor } from '@/lib/terrace/kernel/access/caller'
import { type Details, publishInControl } from '@/lib/terrace/kernel/webhooks/events'

/** The action is a key under `audit` in the messages, and the details fill that message in. */
export type Recorder = (action: AuditAction, details?: Details) => Promise<void>

export type Source = { tenant?: { id: string }; actor: Actor; ip?: string }

type Event = {
  action: string
  details: Details
  actorKind: string
  actorId?: string
  actorName: string
  actorEmail?: string
  /** The IP address. */
  address?: string
}

/** What someone acted through is kept among the details, which both planes and archives have. */
function withVia({ via }: Actor, details: Details): Details {
  return via ? { ...details, actorVia: via } : details
}

function toEvent({ actor, ip }: Source, action: AuditAction, details: Details = {}): Event {
  return {
    action,
    details: withVia(actor, details),
    actorKind: actor.kind,
    actorId: actor.id,
    actorName: actor.name,
    actorEmail: actor.email,
    address: ip,
  }
}

export async function recordInTenant(
  db: TenantDb,
  source: Source,
  ...event: Parameters<Recorder>
): Promise<void> {
  await db.auditEvent.createMany({ data: toEvent(source, ...event) })
}

export async function recordInControl(
  db: ControlDb,
  source: Source,
  ...event: Parameters<Recorder>
): Promise<void> {
  await db.auditEvent.createMany({
    data: { ...toEvent(source, ...event), tenantId: source.tenant?.id },
  })
  const [action, details = {}] = event
  await publishInControl(db, source.tenant?.id, action, [details])
}

/** The same for thousands of events at once, which `createMany` would take seconds to prepare. */
export async function recordEachInControl(
  db: ControlDb,
  { tenant, actor, ip }: Source,
  action: AuditAction,
  each: Details[],
): Promise<void> {
  const stored = each.map((details) => withVia(actor, details))
  await db.$executeRaw`
    INSERT INTO control.audit_events
      (id, details, created_at, tenant_id, action, actor_kind, actor_id, actor_name, actor_email, address)
    SELECT gen_random_uuid(), details, ${new Date()}, ${tenant?.id}::uuid, ${action},
      ${actor.kind}, ${actor.id}::uuid, ${actor.name}, ${actor.email}, ${ip}
    FROM jsonb_array_elements(${JSON.stringify(stored)}::jsonb) AS details`
  await publishInControl(db, tenant?.id, action, each)
}
