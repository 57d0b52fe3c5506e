import { createLocalJWKSet, type JSONWebKeySet, jwtVerify } from 'jose'
import { z } from 'zod'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { emailOf, flagOf, nameOf } from './claims'
import { type Callback, codeFlow } from './code-flow'
import { errorCode, refused } from './failures'
import { configure, type Credentials, providerFetch } from './oauth-client'
import type { Assertion, IdentityProvider } from './provider'

// The common endpoint serves every directory, and each signs under an issuer of its own.
// openid-client allows for that on Microsoft's host alone, where no test can go, so jose is used.
// Auth.js's provider will not do: it checks neither the signature nor whom the key may sign for.

export const PERSONAL_ACCOUNTS = '9188040d-6c67-4c5b-b112-36a304b66dad'

const claimsSchema = z.looseObject({ tid: z.guid(), oid: z.guid() })
type Claims = z.infer<typeof claimsSchema>

export function microsoftProvider(
  credentials: Credentials,
  redirectUri: string,
  standIn?: string,
): IdentityProvider {
  const base = standIn ?? 'https://login.microsoftonline.com'
  const server = {
    issuer: `${base}/{tenantid}/v2.0`,
    authorization_endpoint: `${base}/common/oauth2/v2.0/authorize`,
  }

  async function redeem({ url, verifier }: Callback): Promise<Result<string>> {
    const response = await providerFetch(`${base}/common/oauth2/v2.0/token`, {
      method: 'POST',
      body: new URLSearchParams({
        grant_type: 'authorization_code',
        code: url.searchParams.get('code') ?? '',
        code_verifier: verifier,
        redirect_uri: redirectUri,
        client_id: credentials.id,
        client_secret: credentials.secret,
      }),
    })
    const { id_token: token, error } = (await response.json()) as Record<string, unknown>
    return response.ok && typeof token === 'string' ? ok(token) : refused(errorCode(error))
  }

  async function verify(token: string, nonce: string): Promise<Result<Assertion>> {
    const response = await providerFetch(`${base}/common/discovery/v2.0/keys`)
    const keySet = (await response.json()) as JSONWebKeySet
    const { payload, protectedHeader } = await jwtVerify(token, createLocalJWKSet(keySet), {
      algorithms: ['RS256'],
      audience: credentials.id,
      requiredClaims: ['exp'],
      clockTolerance: 30,
    })
    const claims = claimsSchema.safeParse(payload).data
    if (!claims) return refused('it names nobody')
    if (claims.nonce !== nonce) return refused('it answers another request')

    // A key, too, says which issuer it may sign for.
    const key = keySet.keys.find(({ kid }) => kid === protectedHeader.kid) as { issuer?: string }
    const isIssuer = (template: string): boolean =>
      template.replace('{tenantid}', claims.tid) === claims.iss
    if (!isIssuer(server.issuer) || !isIssuer(key.issuer ?? server.issuer))
      return refused('it comes from another issuer')
    return ok(personOf(claims))
  }

  return codeFlow({
    redirectUri,
    connect: () => ok(configure(server, credentials)),
    async identify(callback) {
      const token = await redeem(callback)
      return token.ok ? verify(token.value, callback.nonce) : token
    },
  })
}

function personOf(claims: Claims): Assertion {
  const email = emailOf(claims.email)
  // A directory's admin can give a user any email address. xms_edov says that they own its domain.
  const isVerified = flagOf(claims.xms_edov) ?? claims.tid === PERSONAL_ACCOUNTS
  return {
    // Unlike `sub`, this outlives a change of app registration.
    subject: `${claims.tid}:${claims.oid}`,
    email,
    isVouched: email !== undefined && isVerified,
    name: nameOf(claims.name),
  }
}
