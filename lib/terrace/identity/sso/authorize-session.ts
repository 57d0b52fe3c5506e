import { HOUR } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import { isProduction } from '@/lib/terrace/foundation/env'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { noteIfFromAbove } from '@/lib/terrace/identity/members/from-above'
import {
  accountCaller,
  listedCaller,
  memberOf,
  membersFor,
} from '@/lib/terrace/identity/members/memberships'
import {
  type Account,
  accountActor,
  type Caller,
  type Session,
} from '@/lib/terrace/kernel/access/caller'
import { supportCaller } from '@/lib/terrace/kernel/access/operators'
import { recordFailedSignIn } from '@/lib/terrace/kernel/audit/refusals'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { connectionOf } from './connection'

/** Operators need a second factor in production, for the console and for support access. */
export function lacksOperatorFactor({ hasSecondFactor }: Session): boolean {
  return isProduction() && !hasSecondFactor
}

/** Whoever came through the tenant's provider may do no more than whoever set that up. */
async function ssoCaller(tenant: Tenant, memberId: string): Promise<Caller | undefined> {
  const [caller, connection] = [await listedCaller(tenant, memberId), await connectionOf(tenant.id)]
  if (!caller || !connection) return undefined
  return {
    ...caller,
    permissions: new Set(
      [...caller.permissions].filter((key) => !connection.withheld.includes(key)),
    ),
  }
}

async function emergencyEnd({ id }: Tenant, account: Account): Promise<number> {
  return (await memberOf(id, account.id, account.email))?.emergencyUntil?.getTime() ?? 0
}

async function lineageOf(tenant: Tenant): Promise<Tenant[]> {
  const above = await Promise.all(tenant.ancestorIds.map((id) => tenantById(id)))
  return [tenant, ...above.filter((each) => each !== undefined)]
}

/** When the strictest rule on a session's age ends it. */
function ageLimit(lineage: Tenant[], { createdAt }: Session): number {
  const hours = Math.min(...lineage.map(({ maxSignInHours }) => maxSignInHours || Infinity))
  return createdAt.getTime() + hours * HOUR
}

function checkSupport(caller: Caller, session: Session): Result<Caller> {
  return lacksOperatorFactor(session) ? fail('signIn.needsSecondFactor') : ok(caller)
}

/**
 * The caller that a session makes in a tenant, if it meets the tenant's rules. Rules on age and
 * second factors reach down to sub-tenants. A tenant's provider counts as a second factor.
 */
export async function checkSession(tenant: Tenant, session: Session): Promise<Result<Caller>> {
  const { account, memberId, hasSecondFactor } = session
  const caller = account
    ? await accountCaller(tenant, account)
    : await ssoCaller(tenant, memberId ?? '')
  if (!caller) return fail('forbidden')
  if (caller.support) return checkSupport(caller, session)

  if (account && tenant.requiresSso && (await emergencyEnd(tenant, account)) <= Date.now())
    return fail('signIn.needsSso')
  const lineage = await lineageOf(tenant)
  if (ageLimit(lineage, session) < Date.now()) return fail('signIn.tooOld')
  if (!hasSecondFactor && lineage.some((each) => each.requiresSecondFactor))
    return fail('signIn.needsSecondFactor')
  return ok(caller)
}

/** Lets a session in. Asked at the hand-off and at every request, so a new rule holds at once. */
export async function authorizeSession(tenant: Tenant, session: Session): Promise<Result<Caller>> {
  const caller = await checkSession(tenant, session)
  if (caller.ok) await noteIfFromAbove(caller.value)
  return caller
}

/** The only way into a closed tenant, also for an operator who is its member. Undefined without support access. */
export async function authorizeSupport(
  tenant: Tenant,
  session: Session,
): Promise<Result<Caller> | undefined> {
  const caller = session.account && (await supportCaller(tenant, session.account))
  return caller && checkSupport(caller, session)
}

/** When `authorizeSession` will first refuse the caller, if that is before their session expires. */
export async function accessEndsAt(
  { tenant, support, session }: Caller & { session: Session },
  expiresAt: Date,
): Promise<Date> {
  const limits = [support?.expiresAt.getTime() ?? ageLimit(await lineageOf(tenant), session)]
  if (!support && session.account && tenant.requiresSso)
    limits.push(await emergencyEnd(tenant, session.account))
  return new Date(Math.min(expiresAt.getTime(), ...limits))
}

/** Only for someone deactivated. A stranger who follows a link must not give the tenant their name. */
export async function noteRefusedEntry(
  tenant: Tenant,
  { account }: Session,
  ip: string,
): Promise<void> {
  const where = account && { ...membersFor(account), tenantId: tenant.id, isActive: false }
  if (!account || !(await control().member.count({ where }))) return
  const source = { tenant, actor: accountActor(account), ip }
  await recordFailedSignIn(source, 'account', [{ code: 'member.isInactive' }])
}
