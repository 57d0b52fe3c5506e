import type { Account } from '@/lib/accounts/accounts'
import type { SignIn } from '@/lib/auth/sign-ins'
import { fromNow, HOUR } from '@/lib/core/time'
import { isProduction } from '@/lib/env'
import { fail, ok, type Result } from '@/lib/operations/result'
import { connectionOf } from '@/lib/sso/connection'
import { tenantById } from '@/lib/tenancy/directory'
import type { Tenant } from '@/lib/tenants/tenant'
import type { Caller } from './caller'
import { accountCaller, listedCaller, memberOf } from './memberships'

/** Operators need a second factor in production, for the console and for support access. */
export function lacksOperatorFactor({ hasSecondFactor }: SignIn): boolean {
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

async function isInEmergency({ id }: Tenant, account: Account): Promise<boolean> {
  const until = (await memberOf(id, account.id, account.email))?.emergencyUntil
  return Boolean(until && until > new Date())
}

/**
 * The caller that a sign-in makes in a tenant, if it meets the tenant's rules. Asked at the
 * hand-off and at every request, so a new rule also holds for sign-ins that are open. Rules on age
 * and second factors reach down to sub-tenants. A tenant's provider counts as a second factor.
 */
export async function admit(tenant: Tenant, signIn: SignIn): Promise<Result<Caller>> {
  const { account, memberId, hasSecondFactor, createdAt } = signIn
  const caller = account
    ? await accountCaller(tenant, account)
    : await ssoCaller(tenant, memberId ?? '')
  if (!caller) return fail('forbidden')
  if (caller.support)
    return lacksOperatorFactor(signIn) ? fail('signIn.needsSecondFactor') : ok(caller)

  if (account && tenant.requiresSso && !(await isInEmergency(tenant, account)))
    return fail('signIn.needsSso')
  const lineage = [tenant, ...(await Promise.all(tenant.ancestorIds.map((id) => tenantById(id))))]
  if (
    lineage.some((each) => each?.maxSignInHours && createdAt < fromNow(-each.maxSignInHours * HOUR))
  )
    return fail('signIn.tooOld')
  if (!hasSecondFactor && lineage.some((each) => each?.requiresSecondFactor))
    return fail('signIn.needsSecondFactor')
  return ok(caller)
}
