import { fail, failAll, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { keyCaller } from '@/lib/terrace/identity/api-keys/key-caller'
import { tokenCaller } from '@/lib/terrace/identity/app-tokens/app-tokens'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { admit, type Visit } from '@/lib/terrace/kernel/access/visits'
import { countRequest } from '@/lib/terrace/kernel/rate-limits/request-rate'
import { downtimeOf, downtimeProblem } from '@/lib/terrace/tenancy/downtime/downtime'
import { resolveTenant } from '@/lib/terrace/tenancy/resolution/resolve'
import { bearerToken, KEY_PREFIX } from '@/lib/terrace/tenancy/resolution/strategies/by-credential'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { ipOf } from '@/lib/terrace/transport/http/connections'
import { readRouting } from '@/lib/terrace/transport/http/routing'
import '@/lib/terrace/transport/product/provide'

/** The tenant that a request to the API names, unless it is closed. */
export async function openTenantOf({ headers }: Pick<Request, 'headers'>): Promise<Result<Tenant>> {
  const { isRoot, candidates } = readRouting(headers)
  const tenant = (await resolveTenant(candidates))?.tenant
  // On the root host only a key can name one.
  if (!tenant) return fail(isRoot || candidates[0]?.kind === 'key' ? 'unauthenticated' : 'notFound')
  const downtime = await downtimeOf(tenant)
  return downtime ? failAll([downtimeProblem(downtime)]) : ok(tenant)
}

/** The caller whose key or token the request carries. Cookies count for nothing here. */
export async function authenticate(request: Pick<Request, 'headers'>): Promise<Result<Caller>> {
  const tenant = await openTenantOf(request)
  if (!tenant.ok) return tenant
  const token = bearerToken(request.headers) ?? ''
  const ip = ipOf(request.headers)
  const caller = token.startsWith(KEY_PREFIX)
    ? await keyCaller(tenant.value, token, ip)
    : await tokenCaller(tenant.value, token)
  if (!caller) return fail('unauthenticated')

  const allowed = await countRequest(tenant.value)
  return allowed.ok ? ok({ ...caller, ip }) : allowed
}

/** For a route that needs no key. It does not count against the plan's rate, which is the tenant's own. */
export async function admitVisitor(
  request: Pick<Request, 'headers'>,
  purpose: Parameters<typeof admit>[1],
): Promise<Result<Visit>> {
  const tenant = await openTenantOf(request)
  return tenant.ok ? admit({ tenant: tenant.value, ip: ipOf(request.headers) }, purpose) : tenant
}
