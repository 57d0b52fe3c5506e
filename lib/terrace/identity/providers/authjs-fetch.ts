import { customFetch } from '@auth/core'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import type { AuthjsConfig } from './configured'
import { markOutage, Unreachable } from './oauth-client'
import { isWebUrl } from './web-url'

/** What Auth.js makes its requests with, wrapped round the provider's own `customFetch`. */
export function authjsFetch(config: AuthjsConfig, redirectUri: string): typeof fetch {
  const send = config[customFetch] ?? config.options?.[customFetch] ?? fetch
  return async (url, init = {}) => {
    // Auth.js checks no ID token's signature, so all rests on TLS. Yet it would allow plain HTTP.
    if (!isWebUrl(url instanceof Request ? url.url : String(url)))
      throw new Unreachable('one of its endpoints is not an HTTPS URL')
    // Auth.js has no setting for the callback's path.
    if (init.body instanceof URLSearchParams && init.body.has('redirect_uri'))
      init.body.set('redirect_uri', redirectUri)

    const response = await markOutage(
      send(url, { ...init, signal: AbortSignal.timeout(10 * SECOND) }),
    )
    if (response.ok || init.method === 'POST') return response
    // It would take an error's body for a profile, and some of those have an `id`.
    await response.body?.cancel()
    throw new Unreachable(`it answered with status ${response.status}`)
  }
}
