import { env } from '@/lib/terrace/foundation/env'
import { isUnderRoot } from '@/lib/terrace/tenancy/resolution/strategies/by-host'
import { contentSecurityPolicy } from './content-policy'

/** With no `ancestors`, no site may show the page in a frame. */
export function securityHeaders(
  hostname: string,
  pathname = '/',
  ancestors?: string[],
): Record<string, string> & { 'Content-Security-Policy': string } {
  return {
    'Content-Security-Policy': contentSecurityPolicy(pathname, ancestors),
    // Over plain HTTP, browsers complain of it anywhere but on localhost.
    ...((env('APP_URL').protocol === 'https:' || isUnderRoot(hostname)) && {
      'Cross-Origin-Opener-Policy': 'same-origin',
    }),
    'Permissions-Policy': 'camera=(), geolocation=(), microphone=()',
    // Some paths hold tokens.
    'Referrer-Policy': 'same-origin',
    'X-Content-Type-Options': 'nosniff',
    ...(!ancestors && { 'X-Frame-Options': 'DENY' }),
    ...(env('APP_URL').protocol === 'https:' && {
      'Strict-Transport-Security': `max-age=31536000${isUnderRoot(hostname) ? '; includeSubDomains' : ''}`,
    }),
  }
}
