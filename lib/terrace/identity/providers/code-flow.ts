import * as client from 'openid-client'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { isSubject } from './claims'
import { declined, refused } from './failures'
import { oauthFailure } from './oauth-failure'
import type { Assertion, IdentityProvider } from './provider'
import { isWebUrl } from './web-url'

/** An answer that has come back with the right state, and what is needed to redeem its code. */
export type Callback = {
  config: client.Configuration
  url: URL
  state: string
  verifier: string
  nonce: string
}

type Flow = {
  redirectUri: string
  connect: () => Result<client.Configuration> | Promise<Result<client.Configuration>>
  identify: (callback: Callback) => Promise<Result<Assertion>>
}

/** OpenID Connect's authorization code flow with PKCE. `connect` and `identify` may throw. */
export function codeFlow(flow: Flow): IdentityProvider {
  const start: IdentityProvider['start'] = async ({ state, forceLogin }) => {
    const config = await flow.connect()
    if (!config.ok) return config
    if (!isWebUrl(config.value.serverMetadata().authorization_endpoint))
      return refused('the authorization endpoint is not an HTTPS URL')

    const checks = { verifier: client.randomPKCECodeVerifier(), nonce: client.randomNonce() }
    const url = client.buildAuthorizationUrl(config.value, {
      redirect_uri: flow.redirectUri,
      scope: 'openid email profile',
      state,
      code_challenge: await client.calculatePKCECodeChallenge(checks.verifier),
      code_challenge_method: 'S256',
      nonce: checks.nonce,
      ...(forceLogin && { prompt: 'login' }),
    })
    return ok({ url: url.href, checks })
  }

  const finish: IdentityProvider['finish'] = async ({ state, checks, answer }) => {
    const { verifier, nonce } = checks
    if (!verifier || !nonce || answer.get('state') !== state)
      return refused('it answers another request')
    const error = answer.get('error')
    if (error) return declined(error, answer.get('error_description') ?? '')

    const config = await flow.connect()
    if (!config.ok) return config
    const url = new URL(flow.redirectUri)
    url.search = answer.toString()
    const person = await flow.identify({ config: config.value, url, state, verifier, nonce })
    return !person.ok || isSubject(person.value.subject) ? person : refused('it names nobody')
  }

  return {
    start: (request) => start(request).catch(oauthFailure),
    finish: (request) => finish(request).catch(oauthFailure),
  }
}

/** Trades the code for an ID token, and checks its signature, issuer, audience, times and nonce. */
export async function redeem(
  callback: Callback,
): Promise<{ claims: client.IDToken; accessToken: string }> {
  const tokens = await client.authorizationCodeGrant(callback.config, callback.url, {
    expectedState: callback.state,
    expectedNonce: callback.nonce,
    pkceCodeVerifier: callback.verifier,
    idTokenExpected: true,
  })
  return { claims: tokens.claims() as client.IDToken, accessToken: tokens.access_token }
}
