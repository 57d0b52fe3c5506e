import { tenantById, tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { configured, type Identifier } from '../strategy'

/** Knows which tenant an identifier means. One that fails throws: an outage is never "not found". */
export type Store = { name: string; find: (identifier: Identifier) => Promise<Tenant | undefined> }

/** Aliases and domains, each with the id or slug of its tenant. */
export function staticStore(slugs: Record<string, string>): Store {
  const map = new Map(
    Object.entries(slugs).map(([alias, slug]) => [alias.toLowerCase(), slug.toLowerCase()]),
  )
  return {
    name: 'static',
    async find({ kind, value }) {
      const named =
        kind === 'slug' || kind === 'domain' ? configured(map.get(value.toLowerCase())) : undefined
      return named && (named.kind === 'id' ? tenantById : tenantBySlug)(named.value)
    },
  }
}
