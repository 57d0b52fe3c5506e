import { headers } from 'next/headers'
import { notFound, redirect } from 'next/navigation'
import { cache } from 'react'
import { underBase } from '@/lib/terrace/foundation/core/paths'
import { type Resolution, resolveTenant } from '@/lib/terrace/tenancy/resolution/resolve'
import type { Routing } from '@/lib/terrace/tenancy/resolution/route-request'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { readRouting } from '@/lib/terrace/transport/http/routing'
import '@/lib/terrace/transport/product/provide'

export const currentRouting = cache(async (): Promise<Routing> => readRouting(await headers()))

/** How the request names a tenant. This says nothing of who may see it. */
export const currentResolution = cache(async (): Promise<Resolution | undefined> => {
  const { isRoot, candidates } = await currentRouting()
  return isRoot ? undefined : resolveTenant(candidates)
})

export async function findCurrentTenant(): Promise<Tenant | undefined> {
  return (await currentResolution())?.tenant
}

export async function currentTenant(): Promise<Tenant> {
  return (await findCurrentTenant()) ?? notFound()
}

/** In place of Next's `redirect`, which does not know of a base path. */
export async function redirectTo(path: string): Promise<never> {
  redirect(underBase((await currentRouting()).base, path))
}

/** Where this page is now, if the request names the tenant by a slug that it no longer has. */
export async function movedUrl(): Promise<string | undefined> {
  const found = await currentResolution()
  if (
    found?.store !== 'database' ||
    found.candidate.kind !== 'slug' ||
    found.candidate.value === found.tenant.slug
  )
    return undefined
  const url = tenantUrl(found.tenant, (await currentRouting()).path)
  const isAddress =
    found.candidate.base ?? (found.candidate.ownsHost && found.candidate.strategy !== 'hostMap')
  return isAddress ? url : undefined
}
