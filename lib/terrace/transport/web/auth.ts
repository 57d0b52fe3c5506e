import { cookies } from 'next/headers'
import { cache } from 'react'
import { cookie } from '@/lib/terrace/identity/sessions/cookie-options'
import { expiryOf } from '@/lib/terrace/identity/sessions/sessions'
import { accessEndsAt } from '@/lib/terrace/identity/sso/authorize-session'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import { findCaller } from './current-caller'
import { currentDowntime } from './current-downtime'
import { currentRouting, findCurrentTenant } from './current-tenant'
import { currentVisitor } from './current-visitor'

/** Plain values and no secret, so it can be passed to a client component. */
export type AuthSession = {
  /** The id is the account's or, after a tenant's single sign-on, the member's. */
  user: { id: string; name: string; email: string }
  /** Null on the root host, and for an operator with support access. */
  member: { id: string; permissions: Permission[] } | null
  /** Null on the root host. */
  tenant: { id: string; slug: string; name: string; plan: string } | null
  /** In ISO 8601. */
  expires: string
}

async function cookieExpiry(purpose: Parameters<typeof cookie>[0]): Promise<Date> {
  return expiryOf((await cookies()).get(cookie(purpose).name)?.value ?? '')
}

async function onRootHost(): Promise<AuthSession | null> {
  const { session } = await currentVisitor()
  if (!session || (await currentDowntime())) return null
  const { id, name, email } = session.account
  const expires = (await cookieExpiry('sign-in')).toISOString()
  return { user: { id, name, email }, member: null, tenant: null, expires }
}

async function inTenant(): Promise<AuthSession | null> {
  const found = (await findCurrentTenant()) && (await findCaller())
  if (!found?.ok) return null
  const { actor, tenant, permissions } = found.value
  const { id, slug, name, plan } = tenant
  const expires = await accessEndsAt(found.value, await cookieExpiry(`in-${id}`))
  return {
    user: { id: actor.id ?? '', name: actor.name, email: actor.email ?? '' },
    member: actor.memberId ? { id: actor.memberId, permissions: [...permissions] } : null,
    tenant: { id, slug, name, plan },
    expires: expires.toISOString(),
  }
}

/** Who is signed in on this host and meets its sign-in rules, or null. It never redirects. */
export const auth = cache(async (): Promise<AuthSession | null> =>
  (await currentRouting()).isRoot ? onRootHost() : inTenant(),
)
