import { type NextRequest, NextResponse } from 'next/server'
import { env, isServerless } from '@/lib/terrace/foundation/env'
import { requestHost, requestHostname } from '@/lib/terrace/tenancy/resolution/host'
import { routeRequest, type Routing } from '@/lib/terrace/tenancy/resolution/route-request'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { ancestorsOf } from '@/lib/terrace/transport/http/content-policy'
import { logOnEdge } from '@/lib/terrace/transport/http/log-on-edge'
import { logRefusedWrite } from '@/lib/terrace/transport/http/log-refused-write'
import { isForeignWrite } from '@/lib/terrace/transport/http/origin'
import { IP_HEADER, writeRouting } from '@/lib/terrace/transport/http/routing'
import { securityHeaders } from '@/lib/terrace/transport/http/security-headers'
import { visitorIp } from '@/lib/terrace/transport/http/visitor-ip'

// The last exists only in the benchmarks' build.
export const config = { matcher: '/((?!_next/static/|icon\\.svg$|api/baseline$).*)' }

/** Nothing under these reads a cookie, so there it does not matter where a request comes from. */
const API = /^\/(api\/|scim\/|\.well-known\/oauth-|mcp($|[/?]))/

/** A sign-in provider may post its answer from its own site. That, too, is read without cookies. */
const isPostedAnswer = ({ method }: NextRequest, { isRoot, path }: Routing): boolean =>
  isRoot && method === 'POST' && /^\/auth\/social\/[\w-]+\/callback($|\?)/.test(path)

/** Routes a request to the root host's pages or a tenant's. It guards neither: each page does. */
export async function middleware(request: NextRequest): Promise<NextResponse> {
  const routed = await route(request)
  const isAnswered = routed instanceof NextResponse
  const ancestors = isAnswered || routed.isRoot ? undefined : ancestorsOf(routed.path)
  const { headers, nextUrl } = request
  const security = securityHeaders(requestHostname(headers), nextUrl.pathname, ancestors)
  const response = isAnswered
    ? routed
    : forward(request, routed, security['Content-Security-Policy'], Boolean(ancestors))
  for (const [name, value] of Object.entries(security)) response.headers.set(name, value)
  return response
}

/** Where the request goes, or the answer if it goes nowhere. */
async function route(request: NextRequest): Promise<Routing | NextResponse> {
  const { pathname, search } = request.nextUrl
  const host = requestHost(request.headers)
  // Next would fail on such a path with a 500.
  if (!host || !isDecodable(pathname))
    return refuse(400, 'request.malformed', 'The host or path is malformed.')
  if (host.hostname === `www.${env('APP_URL').hostname}`)
    return NextResponse.redirect(rootUrl(pathname + search), 308)

  // A serverless host may run this before the server, so the server's header could be the client's.
  const ip = isServerless()
    ? visitorIp('unknown', request.headers)
    : (request.headers.get(IP_HEADER) ?? undefined)
  const routing = await routeRequest({
    url: new URL(host.origin + pathname + search),
    headers: request.headers,
    ip,
  }).catch((error: unknown) =>
    logOnEdge(request.headers, 'A strategy failed', {
      reason: (error as Error | undefined)?.stack ?? String(error),
    }),
  )
  if (!routing) return refuse(503, 'unavailable', 'The workspace could not be determined.')

  if (API.test(routing.path) || isPostedAnswer(request, routing) || !isForeignWrite(request))
    return routing
  logRefusedWrite(request.headers)
  return refuse(403, 'forbidden', 'Cross-origin request')
}

function forward(
  request: NextRequest,
  routing: Routing,
  policy: string,
  mayBeFramed: boolean,
): NextResponse {
  const { pathname } = request.nextUrl
  const isApi = API.test(routing.path)
  const headers = new Headers(request.headers)
  // With no session, a page in another site's frame can only be a public one.
  if (isApi || mayBeFramed || isPostedAnswer(request, routing)) headers.delete('cookie')
  writeRouting(headers, routing)
  headers.set('x-forwarded-host', requestHost(request.headers)?.host ?? '') // Next compares a server action's Origin with this.
  headers.set('Content-Security-Policy', policy) // Next takes its scripts' nonce from here.

  const url = request.nextUrl.clone()
  url.pathname =
    (routing.isRoot || isApi ? '' : `/t/${segmentOf(routing)}`) +
    pathname.slice(routing.base.length)
  const response =
    url.pathname === pathname
      ? NextResponse.next({ request: { headers } })
      : NextResponse.rewrite(url, { request: { headers } })
  for (const { keepIn, value } of routing.candidates)
    if (keepIn) response.cookies.set(keepIn, value)
  return response
}

/** Keeps two tenants of one host apart in the browser's router. No page reads it. */
function segmentOf({ candidates }: Routing): string {
  return candidates[0]?.value.replace(/[^a-z0-9-]/g, '-') || '-'
}

function isDecodable(path: string): boolean {
  try {
    return !decodeURIComponent(path).includes('\0')
  } catch {
    return false
  }
}

function refuse(status: number, code: string, detail: string): NextResponse {
  const headers = {
    'Content-Type': 'application/problem+json',
    ...(status === 503 && { 'Retry-After': '5' }),
  }
  return NextResponse.json(
    { type: 'about:blank', title: detail, status, code, detail, errors: [] },
    { status, headers },
  )
}
