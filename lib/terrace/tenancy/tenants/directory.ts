import { batchLoader } from '@/lib/terrace/foundation/db/batch-loader'
import { cached } from '@/lib/terrace/foundation/db/cached'
import { control } from '@/lib/terrace/foundation/db/control'
import { isDnsLabel } from './slug'
import { findTenant, type Tenant } from './tenant'

// Which tenants there are. A lookup that fails throws: an outage is never "not found".

export const tenantById = cached({
  name: 'tenantById',
  tags: (id: string) => [`tenant:${id}`],
  load: (id) => findTenant({ id }),
})

/** A lookup by something that a stranger can make up. `load` pairs those it finds with tenants' ids. */
export function lookUp(
  tag: string,
  load: (values: string[]) => Promise<[string, string][]>,
): (value: string) => Promise<Tenant | undefined> {
  const idOf = cached({
    name: `tenantBy:${tag}`,
    tags: (value: string) => [`${tag}:${value}`],
    load: batchLoader(tag, load),
  })
  return async (value) => {
    const id = await idOf(value)
    return id ? tenantById(id) : undefined
  }
}

const bySlug = lookUp('slug', async (slugs) => {
  const rows = await control().$queryRaw<{ slug: string; id: string }[]>`
    SELECT slug, tenant_id AS id FROM control.former_slugs WHERE slug = ANY (${slugs}) AND expires_at > now()
    UNION ALL SELECT slug, id FROM control.tenants WHERE slug = ANY (${slugs})`
  return rows.map(({ slug, id }) => [slug, id])
})

/** Also by a slug that it had until lately. */
export async function tenantBySlug(slug: string): Promise<Tenant | undefined> {
  return isDnsLabel(slug) ? bySlug(slug) : undefined
}
