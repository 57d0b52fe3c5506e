import type { ErrorCode } from '@/lib/terrace/foundation/i18n/messages'
import { fail, type Failure, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { findClient } from './clients'
import { isRegistered } from './redirect-uris'
import { checkMcpIsOpen, tenantOfResource } from './resource'

type Destination = { redirectUri: string; state: string | null }

export type AuthorizationRequest = Destination & {
  clientId: string
  clientName: string
  tenantId: string
  codeChallenge: string
}

/** `returnTo` tells the client. Anyone can register one, so only a click leads there. */
export type Refusal = Failure & { returnTo?: string }

/** The client's redirect URI with our answer, and with our name as RFC 9207 asks. */
export function answerUrl(
  { redirectUri, state }: Destination,
  answer: { code: string } | { error: string },
): string {
  const url = new URL(redirectUri)
  const values = { ...answer, ...(state !== null && { state }), iss: rootUrl() }
  for (const [name, value] of Object.entries(values)) url.searchParams.set(name, value)
  return url.href
}

/** Checks what a client sent the browser with. There are no scopes, so any that it asks for is ignored. */
export async function readAuthorizationRequest(
  query: URLSearchParams,
): Promise<Result<{ request: AuthorizationRequest; tenant: Tenant }> | Refusal> {
  const client = await findClient(query.get('client_id') ?? '')
  if (!client.ok) return client
  const { id: clientId, name: clientName, redirectUris } = client.value
  const [only = ''] = redirectUris.length === 1 ? redirectUris : []
  const redirectUri = query.get('redirect_uri') ?? only
  if (!isRegistered(redirectUri, redirectUris)) return fail('oauth.unknownRedirect')
  const state = query.get('state')
  if (!/^[ -~]{0,4000}$/.test(state ?? '')) return fail('oauth.badState')

  const returnTo = (error: string): string => answerUrl({ redirectUri, state }, { error })
  const refuse = (error: string, code: ErrorCode): Refusal => ({
    ...fail(code),
    returnTo: returnTo(error),
  })
  if (query.get('response_type') !== 'code')
    return refuse('unsupported_response_type', 'oauth.needsCodeFlow')
  const codeChallenge = query.get('code_challenge') ?? ''
  if (query.get('code_challenge_method') !== 'S256' || !/^[\w-]{43}$/.test(codeChallenge))
    return refuse('invalid_request', 'oauth.needsCodeFlow')

  const [resource = '', ...further] = query.getAll('resource')
  const tenant = further.length === 0 && (await tenantOfResource(resource))
  if (!tenant) return refuse('invalid_target', 'oauth.badResource')
  const open = await checkMcpIsOpen(tenant)
  if (!open.ok) return { ...open, returnTo: returnTo('access_denied') }
  const request = { clientId, clientName, redirectUri, state, codeChallenge, tenantId: tenant.id }
  return ok({ request, tenant })
}
