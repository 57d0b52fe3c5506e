import { contentSources, frameAncestors } from '@/config/security'
import { env, isProduction, isServerless } from '@/lib/terrace/foundation/env'
import { checkSources } from './content-sources'

checkSources(contentSources, frameAncestors)

/** Its one form goes to a tenant's SAML provider, which may redirect to any host. */
const SAML_REQUEST = /^\/api\/sso\/[^/]+\/request$/

function ownSources(pathname: string): Record<string, string[]> {
  const { protocol, host, origin } = env('APP_URL')
  const bucket = isServerless() && env('S3_URL')?.origin // For direct uploads.
  return {
    'default-src': ["'self'"],
    'script-src': [
      `'nonce-${btoa(crypto.randomUUID())}'`,
      // With 'strict-dynamic' a browser would ignore the hosts that are listed.
      contentSources['script-src']?.some(isHost) ? "'self'" : "'strict-dynamic'",
      // In development React rebuilds the server's stack traces with eval.
      ...(isProduction() ? [] : ["'unsafe-eval'"]),
    ],
    'style-src': ["'self'", "'unsafe-inline'"],
    'img-src': ["'self'", 'data:'],
    ...(bucket && { 'connect-src': ["'self'", bucket] }),
    'object-src': ["'none'"],
    'base-uri': ["'none'"],
    // This also governs the redirects after a form, which lead between our hosts or to a checkout.
    'form-action': SAML_REQUEST.test(pathname)
      ? ['https:', protocol]
      : ["'self'", origin, `${protocol}//*.${host}`, 'https://checkout.stripe.com'],
  }
}

const isHost = (source: string): boolean => !source.startsWith("'")

export function contentSecurityPolicy(pathname: string, ancestors = ["'none'"]): string {
  const sources = ownSources(pathname)
  for (const [name, more] of Object.entries(contentSources))
    sources[name] = [...(sources[name] ?? ["'self'"]), ...more]
  return Object.entries({ ...sources, 'frame-ancestors': ancestors })
    .map(([name, each]) => `${name} ${each.join(' ')}`)
    .join('; ')
}

/** The sites that may frame this path of a tenant. The longest entry that covers it decides. */
export function ancestorsOf(path: string): string[] | undefined {
  const [longest] = Object.keys(frameAncestors)
    .filter((start) => path.startsWith(start) && /^([/?]|$)/.test(path.slice(start.length)))
    .sort((a, b) => b.length - a.length)
  return longest === undefined ? undefined : frameAncestors[longest]
}

/** From the headers that the middleware gave a request. */
export function nonceOf(headers: Headers): string {
  return /'nonce-([^']+)'/.exec(headers.get('Content-Security-Policy') ?? '')?.[1] ?? ''
}
