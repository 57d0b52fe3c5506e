import { headers } from 'next/headers'
import { redirect } from 'next/navigation'
import { cache } from 'react'
import { withOldNames, type WithOldNames } from '@/lib/terrace/foundation/core/old-names'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { authorizeSession, authorizeSupport } from '@/lib/terrace/identity/sso/authorize-session'
import type { Caller, Session } from '@/lib/terrace/kernel/access/caller'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import { type Feature, hasFeature } from '@/lib/terrace/tenancy/plans/plan'
import { ipOf } from '@/lib/terrace/transport/http/connections'
import { hostDowntime } from './current-downtime'
import { currentSession } from './current-session'
import { currentRouting, currentTenant, movedUrl, redirectTo } from './current-tenant'

export type BrowserCaller = WithOldNames<Caller & { session: Session }>

/** The signed-in member of the request's tenant, or why there is none. */
export async function findCaller(): Promise<Result<BrowserCaller>> {
  const tenant = await currentTenant()
  const session = await currentSession()
  const authorize = (await hostDowntime()) ? authorizeSupport : authorizeSession
  const caller = session && (await authorize(tenant, session))
  // The layout says why a tenant is closed. The way round by the start loads it afresh.
  if (!caller) return fail('signedOut')
  return caller.ok
    ? ok(withOldNames({ ...caller.value, session, ip: ipOf(await headers()) }))
    : caller
}

/** The same for a page: anyone else is sent to sign in. */
export const currentCaller = cache(async (): Promise<BrowserCaller> => {
  const moved = await movedUrl()
  if (moved) redirect(moved)
  const caller = await findCaller()
  return caller.ok
    ? caller.value
    : redirectTo(withQuery('/auth/start', { next: (await currentRouting()).path }))
})

/** For showing only what the server would allow. */
export async function can(permission: Permission): Promise<boolean> {
  return (await currentCaller()).permissions.has(permission)
}

export async function planHas(feature: Feature): Promise<boolean> {
  return hasFeature((await currentCaller()).tenant, feature)
}
