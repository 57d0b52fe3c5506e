import { z } from 'zod'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import type { Control } from '@/lib/terrace/foundation/db/control'
import { byId, line, optional } from '@/lib/terrace/foundation/input/fields'
import { mapPage, newestFirst } from '@/lib/terrace/foundation/input/paging'
import { fail, ok } from '@/lib/terrace/foundation/results/result'
import { grantable, holdsAllOf } from '@/lib/terrace/identity/members/grants'
import { lockMembers } from '@/lib/terrace/identity/members/seats'
import { assignableRoles } from '@/lib/terrace/kernel/access/roles'
import { controlOperation, controlQuery } from '@/lib/terrace/kernel/operations/control-operation'
import { KEY_PREFIX } from '@/lib/terrace/tenancy/resolution/strategies/by-credential'

const MAX_KEYS = 200

/** Matches the keys that work. */
export function stillValid(): Control.ApiKeyWhereInput {
  return { revokedAt: null, OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] }
}

/** Returns the key itself, which is not stored and cannot be shown again. */
export const createKey = controlOperation({
  permission: 'keys.manage',
  input: z.object({
    name: line(100),
    role: line(100),
    days: optional(z.coerce.number().int().min(1).max(3650)),
  }),
  async run(context, { name, days, ...wanted }) {
    const { db, tenant, record } = context
    await lockMembers(db, tenant) // Against the role's deletion.
    const role = grantable(context, await assignableRoles(tenant, db), wanted.role)
    if (!role.ok) return role
    const count = await db.apiKey.count({ where: { tenantId: tenant.id, ...stillValid() } })
    if (count >= MAX_KEYS) return fail('key.tooMany', { max: MAX_KEYS })

    const key = KEY_PREFIX + newToken()
    const { id, expiresAt } = await db.apiKey.create({
      data: {
        tenantId: tenant.id,
        name,
        roleId: role.value.id,
        tokenHash: hashToken(key),
        ending: key.slice(-4),
        createdBy: context.actor.name,
        expiresAt: days ? fromNow(days * DAY) : null,
      },
    })
    await record('key.created', { name, role: role.value.name })
    return ok({ id, key, expiresAt })
  },
})

export const listKeys = controlQuery({
  permission: 'keys.manage',
  input: z.object(newestFirst.input),
  async run(context, input) {
    const page = await newestFirst.page(input, (window) =>
      context.db.apiKey.findMany({
        ...window,
        where: { AND: [window.where, { tenantId: context.tenant.id, revokedAt: null }] },
        include: { role: true },
      }),
    )
    return ok(
      mapPage(page, ({ id, name, ending, role, expiresAt, lastUsedAt, createdBy }) => ({
        id,
        name,
        ending,
        expiresAt,
        lastUsedAt,
        createdBy,
        role: role.name,
        isExpired: expiresAt !== null && expiresAt <= new Date(),
        canManage: holdsAllOf(context, role),
      })),
    )
  },
})

export const revokeKey = controlOperation({
  permission: 'keys.manage',
  input: byId,
  async run(context, { id }) {
    const [key] = await context.db.apiKey.updateManyAndReturn({
      where: { id, tenantId: context.tenant.id, revokedAt: null },
      data: { revokedAt: new Date() },
      include: { role: true },
    })
    if (!key) return fail('notFound')
    if (!holdsAllOf(context, key.role)) return fail('role.beyondYours')
    await context.record('key.revoked', { name: key.name })
    return ok({ name: key.name })
  },
})
