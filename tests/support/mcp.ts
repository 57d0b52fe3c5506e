import { routeRequest } from '@/lib/terrace/tenancy/resolution/route-request'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { writeRouting } from '@/lib/terrace/transport/http/routing'

// Loaded on first use, because most tests need neither these nor the SDK.
const routes = {
  '/mcp': () => import('@/app/(terrace)/mcp/route'),
  '/api/oauth/register': () => import('@/app/(terrace)/api/oauth/register/route'),
  '/api/oauth/token': () => import('@/app/(terrace)/api/oauth/token/route'),
  '/api/oauth/revoke': () => import('@/app/(terrace)/api/oauth/revoke/route'),
  '/.well-known/oauth-authorization-server': () =>
    import('@/app/(terrace)/.well-known/oauth-authorization-server/route'),
  '/.well-known/oauth-protected-resource': () =>
    import('@/app/(terrace)/.well-known/oauth-protected-resource/[[...path]]/route'),
}

/** A `fetch` that calls the handlers of MCP and its OAuth, with no server. */
export async function fetchMcp(to, init = {}, handler = undefined) {
  const [request, url] = [new Request(to, init), new URL(to)]
  const routing = await routeRequest({ url, headers: request.headers })
  request.headers.set('host', url.host)
  writeRouting(request.headers, routing)
  const [, load] = Object.entries(routes).find(([path]) => routing.path.startsWith(path))
  return (handler ?? (await load())[request.method])(request)
}

/** The SDK's client, connected to the tenant's MCP server with a key. */
export async function connectMcp(tenant, key, options = {}) {
  const { mcpClient } = await import('./mcp-client')
  return mcpClient(tenantUrl(tenant, '/mcp'), key, { fetch: fetchMcp, ...options })
}
