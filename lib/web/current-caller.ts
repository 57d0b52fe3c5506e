import { cookies, headers } from 'next/headers'
import { redirect } from 'next/navigation'
import { cache } from 'react'
import type { Permission } from '@/config/permissions'
import { admit } from '@/lib/access/admit'
import type { Caller } from '@/lib/access/caller'
import { cookie } from '@/lib/auth/cookie-options'
import { findSignIn, type SignIn } from '@/lib/auth/sign-ins'
import { withQuery } from '@/lib/core/paths'
import { type Feature, hasFeature } from '@/lib/plans/plan'
import { requestHostname } from '@/lib/tenancy/host'
import { addressOf } from './connections'
import { currentClosure } from './current-closure'
import { currentRouting, currentTenant, movedUrl, redirectTo } from './current-tenant'

/** The sign-in that was handed to this tenant on this host. */
export async function currentSignIn(): Promise<SignIn | undefined> {
  const { id: tenantId } = await currentTenant()
  const token = (await cookies()).get(cookie(`in-${tenantId}`).name)?.value
  return findSignIn(token, { tenantId, host: requestHostname(await headers()) })
}

/** The signed-in member of the request's tenant. Anyone else is sent to sign in. */
export const currentCaller = cache(async (): Promise<Caller & { signIn: SignIn }> => {
  const tenant = await currentTenant()
  const request = await headers()
  const moved = await movedUrl()
  if (moved) redirect(moved)
  // The layout says why a tenant is closed. The way round by the start loads it afresh.
  const signIn = (await currentClosure()) ? undefined : await currentSignIn()
  const caller = signIn && (await admit(tenant, signIn))
  if (!signIn || !caller?.ok)
    return redirectTo(withQuery('/auth/start', { next: (await currentRouting()).path }))

  return { ...caller.value, signIn, address: addressOf(request) }
})

/** For showing only what the server would allow. */
export async function can(permission: Permission): Promise<boolean> {
  return (await currentCaller()).permissions.has(permission)
}

export async function planHas(feature: Feature): Promise<boolean> {
  return hasFeature((await currentCaller()).tenant, feature)
}
