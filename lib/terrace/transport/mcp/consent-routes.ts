// The browser's way to the consent page. identity/oauth/consent explains it.

import { cookies } from 'next/headers'
import type { NextRequest } from 'next/server'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { MINUTE, SECOND } from '@/lib/terrace/foundation/core/time'
import { newToken } from '@/lib/terrace/foundation/core/tokens'
import {
  readAuthorizationRequest,
  type Refusal,
} from '@/lib/terrace/identity/oauth/authorization-request'
import { beginConsent, keepRefusal, vouchFor } from '@/lib/terrace/identity/oauth/consent'
import { checkMcpIsOpen } from '@/lib/terrace/identity/oauth/resource'
import { cookie } from '@/lib/terrace/identity/sessions/cookie-options'
import { clientOf } from '@/lib/terrace/kernel/rate-limits/client-ip'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { rootUrl, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { problemResponse } from '@/lib/terrace/transport/http/problem-details'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { currentTenant } from '@/lib/terrace/transport/web/current-tenant'
import { currentVisitor } from '@/lib/terrace/transport/web/current-visitor'
import { goTo } from '@/lib/terrace/transport/web/hand-off-routes'

const NONCE_LIFETIME = 30 * MINUTE

/** On the root host. */
export async function currentNonce(): Promise<string> {
  return (await cookies()).get(cookie('hand-off').name)?.value ?? ''
}

async function showRefusal(refusal: Refusal): Promise<Response> {
  return goTo(rootUrl(withQuery('/sign-in/consent', { refusal: await keepRefusal(refusal) })))
}

/** OAuth's authorization endpoint. */
export async function authorizeRoute(request: NextRequest): Promise<Response> {
  const allowed = await rateLimit({ authorizationsPerClient: clientOf(await currentVisitor()) })
  if (!allowed.ok) return problemResponse(allowed.problems)
  const read = await readAuthorizationRequest(request.nextUrl.searchParams)
  if (!read.ok) return showRefusal(read)

  // Kept if there is one, so that two clients can ask at once.
  const nonce = (await currentNonce()) || newToken()
  const { name, options } = cookie('hand-off')
  ;(await cookies()).set(name, nonce, { ...options, maxAge: NONCE_LIFETIME / SECOND })
  const id = await beginConsent(read.value.request, nonce)
  return goTo(tenantUrl(read.value.tenant, withQuery('/auth/consent', { id })))
}

/** On the tenant's host, where anyone who is not signed in as its rules ask is sent to do so. */
export async function vouchRoute(request: NextRequest): Promise<Response> {
  const tenant = await currentTenant()
  // Next's router cannot follow a redirect to another host. Given this, it loads the URL in full.
  if (request.headers.has('rsc'))
    return new Response('', { headers: { 'Cache-Control': 'no-store' } })
  const open = await checkMcpIsOpen(tenant)
  const id = request.nextUrl.searchParams.get('id') ?? ''
  const ticket = open.ok ? await vouchFor(await currentCaller(), id) : open
  if (!ticket.ok) return showRefusal(ticket)
  // `next` gives the page the tenant's look and language.
  const query = { ticket: ticket.value, next: tenantUrl(tenant, '/') }
  return goTo(rootUrl(withQuery('/sign-in/consent', query)))
}
