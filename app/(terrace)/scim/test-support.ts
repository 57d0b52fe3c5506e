import { tenantHost, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { writeRouting } from '@/lib/terrace/transport/http/routing'
import { GET as handle } from './v2/[[...path]]/route'

type Reply = { status: number; headers: Headers; json: unknown }
type Call = (method: string, path: string, body?: unknown) => Promise<Reply>

/** Calls the route with no server. A body that is not text is sent as JSON. */
export function scimClient(tenant: { slug: string }, key?: string): Call {
  return async (method, path, body) => {
    const url = new URL(tenantUrl(tenant, `/scim/v2${path}`))
    const headers = new Headers({ host: tenantHost(tenant) })
    if (key) headers.set('authorization', `Bearer ${key}`)
    writeRouting(headers, {
      isRoot: false,
      candidates: [{ strategy: 'subdomain', kind: 'slug', value: tenant.slug, ownsHost: true }],
      base: '',
      path: url.pathname,
    })
    const sent = typeof body === 'string' ? body : JSON.stringify(body)
    const response = await handle(new Request(url, { method, headers, body: sent }), {
      params: Promise.resolve({ path: url.pathname.split('/').slice(3) }),
    })
    const { status } = response
    const json: unknown = status === 204 ? undefined : await response.json()
    return { status, headers: response.headers, json }
  }
}

export function patchOf(...Operations: unknown[]): object {
  return { schemas: ['urn:ietf:params:scim:api:messages:2.0:PatchOp'], Operations }
}

export const filtered = (path: string, filter: string): string =>
  `${path}?filter=${encodeURIComponent(filter)}`
