import { checkSession } from '@/lib/terrace/identity/sso/authorize-session'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { type Downtime, downtimeOf } from '@/lib/terrace/tenancy/downtime/downtime'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

const signInRules = ['needsSso', 'needsSecondFactor', 'tooOld'] as const

export type Refusal = Downtime['reason'] | (typeof signInRules)[number] | 'forbidden'

/** Who the caller would be if they went to this sub-tenant, or why they would not get in. */
export async function callerBelow(caller: Caller, tenant: Tenant): Promise<Caller | Refusal> {
  const { actor, session, support, ip } = caller
  const isScript = actor.kind === 'system'
  // A key, a token, support access and a session from single sign-on are each for one tenant.
  const ofAccount = session?.account && !support ? session : undefined
  if (!ofAccount && !isScript) return 'forbidden'

  const downtime = await downtimeOf(tenant)
  if (downtime) return downtime.reason
  if (!ofAccount) return { ...caller, tenant }

  const below = await checkSession(tenant, ofAccount)
  if (below.ok) return { ...below.value, session, ip }
  return signInRules.find((rule) => below.problems[0]?.code === `signIn.${rule}`) ?? 'forbidden'
}
