import { type Configuration, fetchUserInfo } from 'openid-client'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { emailOf, flagOf, nameOf } from './claims'
import { type Callback, codeFlow, redeem } from './code-flow'
import { refused, unreachable } from './failures'
import { configure, discover } from './oauth-client'
import type { Assertion, IdentityProvider } from './provider'
import { isWebUrl } from './web-url'

export type OidcSettings = { issuer: string; clientId: string; clientSecret: string }

/** A tenant's own OpenID Connect provider. */
export function oidcProvider(settings: OidcSettings, redirectUri: string): IdentityProvider {
  return codeFlow({
    redirectUri,
    scope: 'openid email profile',
    freshPrompt: 'login',
    connect: () => connect(settings),
    identify,
  })
}

async function connect(settings: OidcSettings): Promise<Result<Configuration>> {
  // Admins paste the discovery document's URL, and given one the library skips its issuer check.
  const issuer = settings.issuer.replace(/\/\.well-known\/openid-configuration\/?$/, '')
  if (!isWebUrl(issuer) || new URL(issuer).href.includes('/.well-known/'))
    return unreachable('the issuer is not the HTTPS URL of a provider')

  const server = await discover(new URL(issuer), settings.clientId)
  // Microsoft's shared endpoints would let the admin of any directory assert any email address.
  if (server.issuer.includes('{tenantid}'))
    return refused('the issuer must name one directory, not "common" or "organizations"')
  return ok(configure(server, { id: settings.clientId, secret: settings.clientSecret }))
}

async function identify(callback: Callback): Promise<Result<Assertion>> {
  const { config } = callback
  const { claims, accessToken } = await redeem(callback)
  const needsMore = !claims.email && config.serverMetadata().userinfo_endpoint
  const more = needsMore ? await fetchUserInfo(config, accessToken, claims.sub) : undefined
  const person = { ...claims, ...more }
  return ok({
    subject: claims.sub,
    email: emailOf(person.email),
    // A company's directory is its own authority, and many never send the claim.
    isVouched: flagOf(claims.email_verified) !== false && flagOf(more?.email_verified) !== false,
    name: nameOf(person.name) ?? nameOf(person.given_name, person.family_name),
  })
}
