// What was refused changes nothing, so it is recorded by itself. Call these outside a transaction.

import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import type { ErrorCode } from '@/lib/terrace/foundation/i18n/messages'
import { fail, ok, type Problem, type Result } from '@/lib/terrace/foundation/results/result'
import { type Actor, system } from '@/lib/terrace/kernel/access/caller'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { recordInControl, type Source } from './record'

const KEPT_FOR = 90 * DAY

const REFUSALS: ErrorCode[] = ['forbidden', 'role.beyondYours', 'member.outranksYou']

/** Records a failure that is for lack of a permission, and ignores any other. */
export async function recordRefusal(
  source: Source,
  problems: Problem[],
  permission: Permission = 'members.manage',
): Promise<void> {
  const refusal = problems.find(({ code }) => REFUSALS.includes(code))
  if (!refusal) return
  const details = { permission, ...refusal.params, reason: refusal.code }
  const allowed = await rateLimit({ auditedPerActor: `${source.tenant?.id} ${source.actor.id}` })
  if (allowed.ok) await recordInControl(control(), source, 'access.refused', details)
}

export async function requireAccess(
  caller: Source & { permissions: ReadonlySet<Permission> },
  permission: Permission,
): Promise<Result> {
  if (caller.permissions.has(permission)) return ok()
  const refusal = fail('forbidden')
  await recordRefusal(caller, refusal.problems, permission)
  return refusal
}

type Attempter = { tenant?: { id: string }; actor?: Actor; email?: string; ip?: string }

/** In the tenant's log or, with no tenant, in that of the account which has the email address. */
export async function recordFailedSignIn(
  { tenant, actor, email, ip }: Attempter,
  method: string,
  [problem]: Problem[],
): Promise<void> {
  if (!problem) return
  const details = { ...problem.params, method, reason: problem.code }
  const allowed = await rateLimit({
    auditedPerActor: `sign-in ${tenant?.id} ${actor?.id ?? email ?? ip}`,
    ...(tenant && { auditedSignInsPerTenant: tenant.id }),
  })
  if (!allowed.ok) return

  if (tenant) {
    const who = actor ?? (email ? ({ kind: 'member', name: email, email } as const) : system)
    return recordInControl(control(), { tenant, actor: who, ip }, 'access.signInFailed', details)
  }
  // One statement with or without an account, so that the time does not tell who has one.
  await control().$executeRaw`
    INSERT INTO control.audit_events (id, action, details, actor_kind, actor_id, actor_name, actor_email, address, created_at)
    SELECT gen_random_uuid(), 'access.signInFailed', ${JSON.stringify(details)}::jsonb, 'account', id, name, email, ${ip}, ${new Date()}
    FROM control.accounts WHERE email = ${email}`
}

export async function forgetOldRefusals(): Promise<void> {
  await control().auditEvent.deleteMany({
    where: {
      action: { in: ['access.refused', 'access.signInFailed'] },
      createdAt: { lt: fromNow(-KEPT_FOR) },
    },
  })
}
