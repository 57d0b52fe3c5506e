import { customFetch } from '@auth/core'
import Google from '@auth/core/providers/google'
import { compactVerify, createLocalJWKSet, type JSONWebKeySet } from 'jose'
import { guardedFetch } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { authjsProvider } from './authjs'
import { readLine } from './configured'
import { GOOGLE, googleVouches } from './google-rule'
import { type Credentials, providerFetch } from './oauth-client'
import type { IdentityProvider } from './provider'

export function googleProvider(
  { id, secret }: Credentials,
  redirectUri: string,
  standIn?: string,
): IdentityProvider {
  const issuer = standIn ?? GOOGLE
  const provider = Google({
    clientId: id,
    clientSecret: secret,
    client: { token_endpoint_auth_method: 'client_secret_post' },
    issuer,
    authorization: `${issuer}/o/oauth2/v2/auth`,
    token: `${standIn ?? 'https://oauth2.googleapis.com'}/token`,
    checks: ['pkce', 'nonce'],
    [customFetch]: guardedFetch as typeof fetch,
    // Auth.js has checked the token's claims, but not its signature.
    async profile({ sub, name, email }, { id_token: token = '' }) {
      const keys = await providerFetch(`${standIn ?? 'https://www.googleapis.com'}/oauth2/v3/certs`)
      await compactVerify(token, createLocalJWKSet((await keys.json()) as JSONWebKeySet))
      return { id: sub, name, email }
    },
  })
  const line = readLine({ provider, trustEmail: googleVouches })
  return authjsProvider(line, redirectUri, 'select_account')
}
