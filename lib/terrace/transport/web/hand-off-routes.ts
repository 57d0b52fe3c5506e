import { cookies } from 'next/headers'
import type { NextRequest } from 'next/server'
import { inside, withQuery } from '@/lib/terrace/foundation/core/paths'
import { MINUTE, SECOND } from '@/lib/terrace/foundation/core/time'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import { fail, problemsOf, type Result } from '@/lib/terrace/foundation/results/result'
import { failureUrl } from '@/lib/terrace/identity/auth/flows'
import { cookie } from '@/lib/terrace/identity/sessions/cookie-options'
import { createHandOff, redeemHandOff } from '@/lib/terrace/identity/sessions/hand-off'
import { SESSION_LIFETIME } from '@/lib/terrace/identity/sessions/sessions'
import {
  authorizeSession,
  authorizeSupport,
  noteRefusedEntry,
} from '@/lib/terrace/identity/sso/authorize-session'
import { startSso } from '@/lib/terrace/identity/sso/sso-sign-in'
import type { Caller, Session } from '@/lib/terrace/kernel/access/caller'
import { downtimeOf } from '@/lib/terrace/tenancy/downtime/downtime'
import { requestHost, requestHostname } from '@/lib/terrace/tenancy/resolution/host'
import { tenantAt } from '@/lib/terrace/tenancy/resolution/resolve'
import { ownPath, rootUrl, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { ipOf } from '@/lib/terrace/transport/http/connections'
import { currentRouting, currentTenant, movedUrl } from './current-tenant'
import { browserOf, currentVisitor } from './current-visitor'
import { forgetRounds, isGoingRound } from './portal-rounds'

// The three requests of a hand-off. identity/sessions/hand-off explains them.

const NONCE_LIFETIME = 30 * MINUTE
const noStore = { 'Cache-Control': 'no-store' }

export function goTo(url: string): Response {
  return new Response(null, { status: 303, headers: { ...noStore, Location: url } })
}

/** The tenant's URL as this request has it or, if that host is not known to be its own, the usual one. */
async function homeOf(request: NextRequest, tenant: Tenant): Promise<string> {
  const here = `${requestHost(request.headers)?.origin}${(await currentRouting()).base}`
  const found = await tenantAt(new URL(here), request.headers, ipOf(request.headers))
  return found?.id === tenant.id && !(await movedUrl()) ? here : tenantUrl(tenant)
}

export async function startHandOff(request: NextRequest): Promise<Response> {
  const tenant = await currentTenant()
  // Next's router cannot follow a redirect to another host. Given this, it loads the URL in full.
  if (request.headers.has('rsc')) return new Response('', { headers: noStore })

  const home = await homeOf(request, tenant)
  const next = ownPath(request.nextUrl.searchParams.get('next'))
  const sso = request.nextUrl.searchParams.get('sso')
  if (new URL(home).host !== requestHost(request.headers)?.host)
    return goTo(inside(home, withQuery('/auth/start', { next, sso })))

  if (sso === 'portal' && (await isGoingRound()))
    return goTo(await failureUrl(fail('sso.unsolicited').problems, tenant))

  const { name, options } = cookie('hand-off')
  // Kept if there is one, so that tabs which open together do not spoil each other's hand-off.
  const nonce = request.cookies.get(name)?.value || newToken()
  ;(await cookies()).set(name, nonce, { ...options, maxAge: NONCE_LIFETIME / SECOND })
  return goTo(rootUrl(withQuery('/hand-off', { to: home, next, sso, nonce: hashToken(nonce) })))
}

/** A member is handed off to a closed tenant too, to learn there why it is closed. */
async function admit(tenant: Tenant, session: Session): Promise<Result<Caller>> {
  const support = (await downtimeOf(tenant)) && (await authorizeSupport(tenant, session))
  return support ?? authorizeSession(tenant, session)
}

export async function grantHandOff(request: NextRequest): Promise<Response> {
  const { session, ip } = await currentVisitor()
  const query = request.nextUrl.searchParams
  const [to, nonce, next] = [
    query.get('to') ?? '',
    query.get('nonce') ?? '',
    ownPath(query.get('next')),
  ]
  const home = URL.canParse(to) ? new URL(to) : undefined
  const tenant = home && (await tenantAt(home, request.headers, ip))
  if (!home || !tenant || !/^[\w-]{43}$/.test(nonce)) return goTo(rootUrl('/workspaces'))

  const admitted = session ? await admit(tenant, session) : fail('signedOut')
  const [{ code } = { code: undefined }] = problemsOf(admitted)
  if (session && code === 'forbidden') await noteRefusedEntry(tenant, session, ip)
  const needsSso = code === 'signIn.needsSso' || (!admitted.ok && tenant.requiresSso)
  if (query.has('sso') || needsSso) {
    const started = await startSso(tenant, { home: to, next, nonceHash: nonce }, ip)
    return goTo(started.ok ? started.value : await failureUrl(started.problems, tenant))
  }
  if (!session || code === 'signIn.tooOld') {
    return goTo(rootUrl(withQuery('/sign-in', { next: inside(to, next), again: session && '1' })))
  }
  if (code === 'signIn.needsSecondFactor')
    return goTo(rootUrl(withQuery('/sign-in/required', { next: inside(to, next) })))
  if (code) return goTo(rootUrl(withQuery('/workspaces', { notice: 'notMember' })))
  const token = await createHandOff(session, { tenantId: tenant.id, host: home.hostname }, nonce)
  return goTo(inside(to, withQuery('/auth/finish', { token, next })))
}

export async function finishHandOff(request: NextRequest): Promise<Response> {
  const tenant = await currentTenant()
  const query = request.nextUrl.searchParams
  const sessionToken = await redeemHandOff(
    {
      token: query.get('token') ?? '',
      nonce: request.cookies.get(cookie('hand-off').name)?.value ?? '',
    },
    { tenantId: tenant.id, host: requestHostname(request.headers) },
    browserOf(request.headers),
  )
  // Not back to the start, where a browser that refuses the cookie would go round for ever.
  if (!sessionToken) return goTo(rootUrl(withQuery('/workspaces', { notice: 'handOffFailed' })))

  await forgetRounds()
  const { name, options } = cookie(`in-${tenant.id}`)
  ;(await cookies()).set(name, sessionToken, { ...options, maxAge: SESSION_LIFETIME / SECOND })
  return goTo(inside(await homeOf(request, tenant), ownPath(query.get('next'))))
}
