import { z } from 'zod'
import { control } from '@/lib/terrace/foundation/db/control'
import { lookUp, tenantById, tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import type { Store } from './store'

const byDomain = lookUp('domain', async (names) => {
  const domains = await control().domain.findMany({
    where: { purpose: 'host', provenName: { in: names } },
  })
  return domains.map(({ name, tenantId }) => [name, tenantId])
})

const byKey = lookUp('key', async (hashes) => {
  const keys = await control().apiKey.findMany({
    where: { tokenHash: { in: hashes }, revokedAt: null },
  })
  return keys.map(({ tokenHash, tenantId }) => [tokenHash, tenantId])
})

/** The control plane, behind its cache. */
export function databaseStore(): Store {
  return {
    name: 'database',
    async find({ kind, value }) {
      if (kind === 'key') return byKey(value)
      if (kind === 'id')
        return z.uuid().safeParse(value).success ? tenantById(value.toLowerCase()) : undefined
      if (kind === 'slug') return tenantBySlug(value.toLowerCase())
      return /^[a-z0-9.-]+$/i.test(value) ? byDomain(value.toLowerCase()) : undefined
    },
  }
}
