import { noteTenant } from '@/lib/terrace/foundation/core/current-work'
import { product } from '@/lib/terrace/foundation/core/product'
import { env } from '@/lib/terrace/foundation/env'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { findCandidates, type Trace } from './candidates'
import { isUnderRoot, originOf } from './strategies/by-host'
import type { Candidate } from './strategy'

/** A tenant, with the strategy and the store that gave it. Finding one grants nothing. */
export type Resolution = { tenant: Tenant; candidate: Candidate; store: string }

type Maybe<T> = T | undefined | Promise<T | undefined>

export type AfterStore = (
  tenant: Tenant | undefined,
  context: { store: string; candidate: Candidate },
) => Maybe<Tenant>
export type AfterResolution = (
  resolution: Resolution | undefined,
  context: { candidates: Candidate[] },
) => Maybe<Resolution>

async function firstKnown(candidates: Candidate[], trace?: Trace): Promise<Resolution | undefined> {
  const { stores, afterStore } = await product()
  for (const candidate of candidates) {
    for (const { name: store, find } of stores) {
      const found = await find(candidate)
      trace?.(
        `Store ${store}, for ${candidate.strategy}: ${found ? `the tenant ${found.slug}` : 'unknown'}`,
      )
      const tenant = await afterStore(found, { store, candidate })
      if (tenant !== found) trace?.(`afterStore replaced that with ${tenant?.slug ?? 'nothing'}`)
      if (tenant) return { tenant, candidate, store }
    }
  }
  return undefined
}

export async function resolveTenant(
  candidates: Candidate[],
  trace?: Trace,
): Promise<Resolution | undefined> {
  const { afterResolution } = await product()
  const found = await firstKnown(candidates, trace)
  const resolution = await afterResolution(found, { candidates })
  if (resolution !== found)
    trace?.(`afterResolution replaced that with ${resolution?.tenant.slug ?? 'nothing'}`)
  if (resolution) noteTenant(resolution.tenant)
  return resolution
}

/** The tenant at a URL, if a browser may be sent there and be handed a session. */
export async function tenantAt(
  url: URL,
  headers = new Headers(),
  ip?: string,
): Promise<Tenant | undefined> {
  const root = env('APP_URL')
  if (url.protocol !== root.protocol || url.username || url.password) return undefined
  const found = await resolveTenant(await findCandidates({ url, headers, ip }))
  if (!found) return undefined
  const isOnOurPort = url.port === root.port || found.candidate.strategy === 'hostMap'
  return isOnOurPort && (found.candidate.ownsHost || url.hostname === root.hostname)
    ? found.tenant
    : undefined
}

/** A redirect target from a visitor, if it is on the root host or a tenant's. */
export async function ownUrl(target: unknown): Promise<URL | undefined> {
  const root = env('APP_URL')
  if (typeof target !== 'string' || !target || !URL.canParse(target, root)) return undefined
  const url = new URL(target, root)
  const isOurs = isUnderRoot(url.hostname) && url.href.startsWith(`${originOf(url.hostname)}/`)
  return isOurs || (await tenantAt(url)) ? url : undefined
}
