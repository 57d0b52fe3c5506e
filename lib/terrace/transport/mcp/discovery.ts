// How a client that has only the server's URL finds out where to get a token.

import { brand } from '@/config/brand'
import { tenantOfResource } from '@/lib/terrace/identity/oauth/resource'
import { requestHost } from '@/lib/terrace/tenancy/resolution/host'
import { bearerToken } from '@/lib/terrace/tenancy/resolution/strategies/by-credential'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { problemResponse } from '@/lib/terrace/transport/http/problem-details'
import { reportError } from '@/lib/terrace/transport/http/report-error'
import { readRouting } from '@/lib/terrace/transport/http/routing'
import '@/lib/terrace/transport/product/provide'

const RESOURCE_METADATA = '/.well-known/oauth-protected-resource'

// A client insists on the URL that it used, of the several that a tenant may have. So the host is
// the request's, once it is known to be a tenant's.

export async function challengeFor({ headers }: Request): Promise<string> {
  const [origin = '', path] = [requestHost(headers)?.origin, `${readRouting(headers).base}/mcp`]
  const parameters = [
    bearerToken(headers) && 'error="invalid_token"',
    (await tenantOfResource(origin + path)) &&
      `resource_metadata="${origin}${RESOURCE_METADATA}${path}"`,
  ]
  return `Bearer ${parameters.filter(Boolean).join(', ')}`.trim()
}

/** RFC 9728. The server's path follows the well-known one. */
export async function resourceMetadata({ headers }: Request): Promise<Response> {
  const { base, path } = readRouting(headers)
  const serverPath = path.replace(/\?.*/, '').slice(RESOURCE_METADATA.length) || '/mcp'
  const resource = `${requestHost(headers)?.origin}${base}${serverPath}`
  try {
    if (!(await tenantOfResource(resource))) return problemResponse([{ code: 'notFound' }])
  } catch (error) {
    return problemResponse([reportError(error)])
  }
  return Response.json({
    resource,
    resource_name: brand.name,
    authorization_servers: [rootUrl()],
    bearer_methods_supported: ['header'],
  })
}

/** RFC 8414. The root host is the issuer for every tenant. */
export function serverMetadata({ headers }: Request): Response {
  if (!readRouting(headers).isRoot) return problemResponse([{ code: 'notFound' }])
  return Response.json({
    issuer: rootUrl(),
    authorization_endpoint: rootUrl('/sign-in/authorize'),
    token_endpoint: rootUrl('/api/oauth/token'),
    registration_endpoint: rootUrl('/api/oauth/register'),
    revocation_endpoint: rootUrl('/api/oauth/revoke'),
    response_types_supported: ['code'],
    response_modes_supported: ['query'],
    grant_types_supported: ['authorization_code', 'refresh_token'],
    code_challenge_methods_supported: ['S256'],
    token_endpoint_auth_methods_supported: ['none'],
    revocation_endpoint_auth_methods_supported: ['none'],
    client_id_metadata_document_supported: true,
    authorization_response_iss_parameter_supported: true,
  })
}
