import { LRUCache } from 'lru-cache'
import { z } from 'zod'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { MINUTE, SECOND } from '@/lib/terrace/foundation/core/time'
import { Unavailable } from '@/lib/terrace/foundation/core/unavailable'
import { tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import type { Store } from './store'

type Options = {
  /** Asked with `?kind=…&value=…`. It answers `{ "slug": "…" }`, or 404. */
  url: string
  headers?: Record<string, string>
  /** How long an answer is kept, in milliseconds. */
  keepFor?: number
}

/** Past this many unanswered questions it refuses, so that a flood does not reach the service. */
const MAX_ASKING = 20

export function remoteStore({ url, headers, keepFor = MINUTE }: Options): Store {
  let asking = 0

  async function ask(query: string): Promise<string> {
    if (asking >= MAX_ASKING) throw new Unavailable('The tenant service is being asked too much')
    asking++
    try {
      const endpoint = `${url}${url.includes('?') ? '&' : '?'}${query}`
      const response = await fetch(endpoint, {
        headers,
        cache: 'no-store',
        signal: AbortSignal.timeout(3 * SECOND),
      })
      const body = await response.text()
      if (response.status === 404) return ''
      if (!response.ok) throw new Error(`It answered ${response.status}`)
      return z.object({ slug: z.string() }).parse(JSON.parse(body)).slug.toLowerCase()
    } catch (cause) {
      throw new Unavailable('The tenant service failed', { cause })
    } finally {
      asking--
    }
  }

  const answers = singleton(
    `remote-store:${url}`,
    () => new LRUCache<string, string>({ max: 20_000, ttl: keepFor, fetchMethod: ask }),
  )
  return {
    name: 'remote',
    async find({ kind, value }) {
      if (kind === 'key') return undefined
      const slug = await answers().fetch(
        new URLSearchParams({ kind, value: value.toLowerCase() }).toString(),
      )
      return slug ? tenantBySlug(slug) : undefined
    },
  }
}
