import { DAY, fromNow, MINUTE } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { forgetOldRefusals } from '@/lib/terrace/kernel/audit/refusals'
import { discardAbandoned } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { dropAbandonedCopies } from '@/lib/terrace/management/rehearsal/leftovers'
import { migrateQuietly } from '@/lib/terrace/tenancy/migrations/migrate-tenants'

export const housekeeping: Job = {
  name: 'housekeeping',
  schedule: '*/5 * * * *',
  isSweep: true,
  async run() {
    const db = control()
    const expired = { where: { expiresAt: { lt: new Date() } } }
    await db.attempt.deleteMany(expired)
    await db.handOff.deleteMany(expired)
    await db.passwordLink.deleteMany(expired)
    await db.session.deleteMany(expired)
    await db.rateLimit.deleteMany({ where: { expire: { lt: Date.now() } } })
    await db.requestCount.deleteMany({ where: { minute: { lt: Math.floor(Date.now() / MINUTE) } } })
    await db.relayedJob.deleteMany({ where: { createdAt: { lt: fromNow(-30 * DAY) } } })
    await db.supportGrant.deleteMany(expired)
    await db.formerSlug.deleteMany(expired)
    await db.formerWebhookSecret.deleteMany(expired)
    await db.flow.deleteMany(expired)
    await db.oAuthClient.deleteMany(expired)
    await db.idempotencyKey.deleteMany(expired)
    await db.webhookDelivery.deleteMany({ where: { createdAt: { lt: fromNow(-30 * DAY) } } })
    await db.signUpInvitation.deleteMany({ where: { expiresAt: { lt: fromNow(-30 * DAY) } } })
    await forgetOldRefusals()
    await discardAbandoned()
    await dropAbandonedCopies()
    // Tenants that the previous release made after this one had started.
    await migrateQuietly({ skipFailed: true })
  },
}
