import { env } from '@/lib/terrace/foundation/env'

/**
 * The host that the browser asked for. After a server action's redirect Next calls itself as
 * `localhost`, with the real one in `x-forwarded-host`. Forging it gains nothing: naming a tenant
 * grants no access, and no link is built from it.
 */
export function requestHost(headers: Pick<Headers, 'get'>): URL | undefined {
  const [host = ''] = (headers.get('x-forwarded-host') ?? headers.get('host') ?? '').split(',')
  const url = `${env('APP_URL').protocol}//${host.trim().replace(/\.(?=:\d+$|$)/, '')}`
  return /^[^/@\\?#]+$/.test(host) && URL.canParse(url) ? new URL(url) : undefined
}

/** Lower case, with no port and no final dot. */
export function requestHostname(headers: Pick<Headers, 'get'>): string {
  return requestHost(headers)?.hostname ?? ''
}
