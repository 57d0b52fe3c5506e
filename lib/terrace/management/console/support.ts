import { z } from 'zod'
import { fromNow, MINUTE } from '@/lib/terrace/foundation/core/time'
import { withControl } from '@/lib/terrace/foundation/db/control'
import { flag, line, noInput } from '@/lib/terrace/foundation/input/fields'
import { fail, ok } from '@/lib/terrace/foundation/results/result'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import { controlOperation } from '@/lib/terrace/kernel/operations/control-operation'
import { fleetOperation } from '@/lib/terrace/kernel/operations/operator-operation'
import { closedToSupport, downtimeOf } from '@/lib/terrace/tenancy/downtime/downtime'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

/** A closed tenant's pages send nobody to sign in, so there the way in is the hand-off itself. */
export async function supportUrl(tenant: Tenant): Promise<string> {
  return tenantUrl(tenant, (await downtimeOf(tenant)) ? '/auth/start' : '/')
}

export const beginSupport = fleetOperation({
  permission: 'operator.support',
  input: z.object({
    reason: line(300),
    minutes: z.coerce
      .number()
      .int()
      .min(1)
      .max(24 * 60)
      .default(60),
    canWrite: flag,
  }),
  async run(about, { reason, minutes, canWrite }) {
    const { tenant, actor, permissions } = about
    if (!actor.id || (canWrite && !permissions.has('operator.manage'))) return fail('forbidden')
    const closed = closedToSupport(tenant)
    if (closed) return fail(`closed.${closed}`)

    const key = { tenantId: tenant.id, accountId: actor.id }
    const grant = { reason, canWrite, expiresAt: fromNow(minutes * MINUTE) }
    await withControl(async (db) => {
      await db.supportGrant.upsert({
        where: { tenantId_accountId: key },
        create: { ...key, ...grant },
        update: grant,
      })
      await recordInControl(db, about, 'support.begun', {
        reason,
        minutes,
        access: canWrite ? 'write' : 'read',
      })
    })
    return ok({ url: await supportUrl(tenant) })
  },
})

/** From inside the tenant. */
export const endSupport = controlOperation({
  permission: 'workspace.read',
  whileLapsed: true,
  input: noInput,
  async run({ db, tenant, actor, support, record }) {
    if (!support) return fail('notFound')
    await db.supportGrant.deleteMany({ where: { tenantId: tenant.id, accountId: actor.id } })
    await record('support.ended')
    return ok({ slug: tenant.slug })
  },
})
