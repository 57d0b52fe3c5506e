import ipaddr from 'ipaddr.js'
import { env, isProduction } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { bySlug, configured, type Strategy } from '../strategy'

/** `example.com/acme/…`, for a host with no wildcard DNS. */
export function basePath(): Strategy {
  return {
    name: 'basePath',
    find({ url }) {
      const [, first = ''] = url.pathname.split('/')
      const isOurs = url.hostname === env('APP_URL').hostname && /^[a-z0-9-]+$/i.test(first)
      return isOurs ? bySlug(first, { base: `/${first}` }) : undefined
    },
    urlOf: (slug) => `${env('APP_URL').origin}/${slug}`,
  }
}

export function header(name = 'x-tenant'): Strategy {
  return { name: 'header', find: ({ headers }) => bySlug(headers.get(name)?.trim()) }
}

function readCookie(headers: Headers, name: string): string | undefined {
  const pairs = (headers.get('cookie') ?? '').split(';').map((pair) => pair.trim().split('='))
  return pairs.find(([each]) => each === name)?.[1]
}

export function tenantCookie(name = 'tenant'): Strategy {
  return { name: 'cookie', find: ({ headers }) => bySlug(readCookie(headers, name)) }
}

/** `?tenant=acme`, in development only. It holds until the next one, or an empty one. */
export function queryParameter(name = 'tenant'): Strategy {
  const keepIn = `terrace.query-${name}`
  return {
    name: 'query',
    find({ url, headers }) {
      if (isProduction()) return undefined
      const value = url.searchParams.get(name)
      return value === null ? bySlug(readCookie(headers, keepIn)) : { kind: 'slug', value, keepIn }
    },
  }
}

/** Ranges like `192.0.2.0/24`, each with its tenant's slug. The narrowest that matches wins. */
export function ipRange(slugs: Record<string, string>): Strategy {
  const ranges = Object.entries(slugs)
    .map(([range, slug]) => {
      if (!ipaddr.isValidCIDR(range))
        throw new SetupError(`"${range}" is no IP range like 192.0.2.0/24.`)
      return { range: ipaddr.parseCIDR(range), slug }
    })
    .sort((a, b) => b.range[1] - a.range[1])

  return {
    name: 'addressRange', // Released hooks compare it.
    find({ ip = '' }) {
      if (!ipaddr.isValid(ip)) return undefined
      const client = ipaddr.process(ip)
      return configured(
        ranges.find(({ range }) => range[0].kind() === client.kind() && client.match(range))?.slug,
      )
    },
  }
}

/** One tenant for every request that names no other. */
export function fallback(slug: string): Strategy {
  return { name: 'fallback', find: () => configured(slug), isFallback: true }
}
