// Auth.js runs the protocol, but never meets the browser: its cookies stay on the server with the
// flow, and it is stopped before it makes a session, which is ours to make.
import { Auth, customFetch, raw, skipCSRFCheck } from '@auth/core'
import type { Profile, ResponseInternal, TokenSet } from '@auth/core/types'
import { log } from '@/lib/terrace/foundation/core/log'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { env } from '@/lib/terrace/foundation/env'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { authjsFetch } from './authjs-fetch'
import { personOf } from './authjs-person'
import { type AuthjsConfig, type ConfiguredProvider, settingOf } from './configured'
import { declined, refused } from './failures'
import { GOOGLE } from './google-rule'
import { oauthFailure } from './oauth-failure'
import type { Assertion, IdentityProvider } from './provider'
import { isWebUrl } from './web-url'

/** The `prompt` that comes nearest to making the person sign in again. Plain OAuth defines none. */
function usualPrompt(config: AuthjsConfig): string | undefined {
  if (config.type !== 'oidc') return undefined
  return settingOf(config, 'issuer') === GOOGLE ? 'select_account' : 'login'
}

export function authjsProvider(
  provider: ConfiguredProvider,
  redirectUri: string,
  freshPrompt = usualPrompt(provider.config),
): IdentityProvider {
  const { id, config } = provider

  async function run(
    path: string,
    request: RequestInit,
    options?: AuthjsConfig['options'],
  ): Promise<Result<ResponseInternal>> {
    const errors: Error[] = []
    const adapted = {
      ...config,
      [customFetch]: authjsFetch(config, redirectUri),
      options: { ...config.options, ...options },
    }
    const response = await Auth(
      new Request(new URL(path, redirectUri), { ...request, method: 'POST' }),
      {
        providers: [adapted],
        basePath: '/auth',
        secret: env('AUTH_SECRET'),
        trustHost: true,
        raw,
        skipCSRFCheck,
        callbacks: { signIn: () => '/' },
        // It logs every error, but throws only some.
        logger: { error: (error) => errors.push(error) },
      },
    ).catch((error: Error) => void errors.push(error))

    const [error] = errors
    if (response && !error) return ok(response)
    const cause = (error?.cause as { err?: Error } | undefined)?.err ?? error
    log().warn(
      { provider: id, reason: messageOf(cause).slice(0, 200) },
      'A sign-in provider failed',
    )
    return oauthFailure(cause)
  }

  const start: IdentityProvider['start'] = async ({ state, forceLogin }) => {
    // Auth.js sends a state only for some providers, and then its own replaces this one.
    const query = { state, redirect_uri: redirectUri }
    const started = await run(withQuery(`/auth/signin/${id}`, query), {})
    if (!started.ok) return started
    const { redirect, cookies = [] } = started.value
    if (!isWebUrl(redirect)) return refused('the authorization endpoint is not an HTTPS URL')

    const url = new URL(redirect)
    if (forceLogin && freshPrompt && !url.searchParams.has('prompt'))
      url.searchParams.set('prompt', freshPrompt)
    const cookie = cookies.map(({ name, value }) => `${name}=${encodeURIComponent(value)}`)
    const sent = url.searchParams.get('state') ?? state
    return ok({ url: url.href, state: sent, checks: { state: sent, cookie: cookie.join('; ') } })
  }

  const finish: IdentityProvider['finish'] = async ({ checks: { state, cookie = '' }, answer }) => {
    if (answer.get('state') !== state) return refused('it answers another request')
    const error = answer.get('error')
    if (error) return declined(error, answer.get('error_description') ?? '')

    // Only here is the provider's id to be had: Auth.js puts a random one in place of a missing one.
    let person: Assertion | undefined
    async function profile(received: Profile, tokens: TokenSet): Promise<object> {
      person = await personOf(provider, received, tokens)
      return {}
    }
    // It reads the query or the body, as the provider's response mode has it.
    const path = `/auth/callback/${id}?${answer}`
    const finished = await run(path, { headers: { cookie }, body: answer }, { profile })
    if (!finished.ok) return finished
    return person ? ok(person) : refused('it names nobody')
  }

  return { start, finish }
}
