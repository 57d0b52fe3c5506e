// What a client asks of the root host by itself, with no browser.

import { z } from 'zod'
import { line } from '@/lib/terrace/foundation/input/fields'
import { parseInput } from '@/lib/terrace/foundation/input/parse-input'
import { fail, type Failure } from '@/lib/terrace/foundation/results/result'
import {
  isDocumentUrl,
  keepClient,
  registerClient,
  registeredClient,
} from '@/lib/terrace/identity/oauth/clients'
import { redeemCode, redeemRefreshToken, revokeToken } from '@/lib/terrace/identity/oauth/grants'
import { ipOf } from '@/lib/terrace/transport/http/connections'
import { headersOf, problemDetails } from '@/lib/terrace/transport/http/problem-details'
import { MAX_JSON, parseForm, parseJson, readBytes } from '@/lib/terrace/transport/http/read-body'
import { reportError } from '@/lib/terrace/transport/http/report-error'
import '@/lib/terrace/transport/product/provide'

const answer = (body: object, status = 200): Response =>
  Response.json(body, { status, headers: { 'Cache-Control': 'no-store' } })

/** In OAuth's form. A client drops its tokens at most errors, so a passing one is told apart. */
function refuse(error: string, { problems }: Pick<Failure, 'problems'>): Response {
  const { status, detail } = problemDetails(problems)
  const isPassing = status === 429 || status >= 500
  return Response.json(
    {
      error: isPassing ? 'temporarily_unavailable' : error,
      error_description: detail.replace(/[^ -~]|["\\]/g, "'"),
    },
    { status: isPassing || status === 413 ? status : 400, headers: headersOf(problems) },
  )
}

function oauthRoute(
  parse: typeof parseForm,
  handle: (fields: object, ip: string) => Promise<Response>,
): (request: Request) => Promise<Response> {
  return async (request) => {
    try {
      const bytes = await readBytes(request, MAX_JSON)
      const fields = bytes.ok ? parse(bytes.value) : bytes
      if (!fields.ok) return refuse('invalid_request', fields)
      return await handle(fields.value, ipOf(request.headers))
    } catch (error) {
      return refuse('server_error', { problems: [reportError(error)] })
    }
  }
}

export const registrationRoute = oauthRoute(parseJson, async (fields, ip) => {
  const client = await registerClient(fields, ip)
  if (!client.ok) {
    const isUri = client.problems[0]?.field?.startsWith('redirect_uris')
    return refuse(isUri ? 'invalid_redirect_uri' : 'invalid_client_metadata', client)
  }
  const registered = {
    client_id: client.value.id,
    client_name: client.value.name,
    redirect_uris: client.value.redirectUris,
    token_endpoint_auth_method: 'none',
    grant_types: ['authorization_code', 'refresh_token'],
    response_types: ['code'],
  }
  return answer(registered, 201)
})

const sender = z.object({ client_id: line(500), resource: z.string().optional() })

const grantSchema = z.discriminatedUnion('grant_type', [
  sender.extend({
    grant_type: z.literal('authorization_code'),
    code: z.string(),
    code_verifier: z.string().regex(/^[\w.~-]{43,128}$/),
    redirect_uri: z.string().optional(),
  }),
  sender.extend({ grant_type: z.literal('refresh_token'), refresh_token: z.string() }),
])

export const tokenRoute = oauthRoute(parseForm, async (fields, ip) => {
  const parsed = parseInput(grantSchema, fields)
  if (!parsed.ok) {
    const isOtherGrant = 'grant_type' in fields && parsed.problems[0]?.field === 'grant_type'
    return refuse(isOtherGrant ? 'unsupported_grant_type' : 'invalid_request', parsed)
  }
  const grant = parsed.value
  // This tells a client whose registration was swept to register again.
  if (!isDocumentUrl(grant.client_id) && !(await registeredClient(grant.client_id)))
    return refuse('invalid_client', fail('oauth.unknownClient'))

  const tokens = 'code' in grant ? await redeemCode(grant, ip) : await redeemRefreshToken(grant)
  if (!tokens.ok) {
    const isTarget = tokens.problems[0]?.code === 'oauth.badResource'
    return refuse(isTarget ? 'invalid_target' : 'invalid_grant', tokens)
  }
  await keepClient(grant.client_id)
  return answer(tokens.value)
})

export const revocationRoute = oauthRoute(parseForm, async (fields) => {
  const parsed = parseInput(sender.extend({ token: z.string() }), fields)
  if (!parsed.ok) return refuse('invalid_request', parsed)
  await revokeToken(parsed.value.token, parsed.value.client_id)
  return answer({})
})
