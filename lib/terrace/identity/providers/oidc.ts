import { fetchUserInfo } from 'openid-client'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { withClientAuth } from './client-auth'
import { type Callback, codeFlow, redeem } from './code-flow'
import { configure, type Credentials } from './oauth-client'
import { discover } from './oidc-discovery'
import { personFrom } from './oidc-person'
import type { Assertion, IdentityProvider } from './provider'
import type { Trust } from './trust'

export type OidcSettings = { issuer: string; clientId: string; clientSecret: string; trust?: Trust }

/** A tenant's own OpenID Connect provider. */
export function oidcProvider(settings: OidcSettings, redirectUri: string): IdentityProvider {
  const credentials = { id: settings.clientId, secret: settings.clientSecret }
  return codeFlow({
    redirectUri,
    async connect() {
      const server = await discover(settings.issuer, settings.clientId)
      return server.ok ? ok(configure(server.value, credentials)) : server
    },
    identify: (callback) => identify(callback, credentials, settings.trust),
  })
}

async function identify(
  callback: Callback,
  credentials: Credentials,
  trust?: Trust,
): Promise<Result<Assertion>> {
  const server = callback.config.serverMetadata()
  const { claims, accessToken } = await withClientAuth(server, credentials, (authentication) =>
    redeem({ ...callback, config: configure(server, credentials, authentication) }),
  )
  // The userinfo endpoint of AD FS adds nothing, and often refuses the token.
  const needsMore = !claims.email && server.userinfo_endpoint && !/\/adfs\/?$/.test(server.issuer)
  const more = needsMore ? await fetchUserInfo(callback.config, accessToken, claims.sub) : undefined
  return personFrom(claims, more, trust)
}
