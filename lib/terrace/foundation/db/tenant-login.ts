// The restricted login that runs every tenant query.
import { createHmac } from 'node:crypto'
import { env } from '@/lib/terrace/foundation/env'
import { installationName } from './installation'
import { ownerUrl } from './owner'
import type { Shard } from './placement'

export type TenantLogin = { name: string; password: string; url: URL }

export async function tenantLogin(shard: Shard): Promise<TenantLogin> {
  const name = `${await installationName()}_tenant`
  const url = ownerUrl(shard)
  const ownerPassword = url.searchParams.get('password') ?? decodeURIComponent(url.password)
  const password =
    env('DATABASE_TENANT_PASSWORD') ??
    createHmac('sha256', ownerPassword || env('AUTH_SECRET'))
      .update(name)
      .digest('hex')

  // With no database in the URL, the driver would take the login's name for it.
  if (url.pathname.length <= 1) url.pathname = `/${url.username}`
  url.username = name
  url.password = encodeURIComponent(password)
  url.searchParams.delete('user')
  url.searchParams.delete('password')
  return { name, password, url }
}
