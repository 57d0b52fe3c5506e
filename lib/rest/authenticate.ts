import type { Caller } from '@/lib/access/caller'
import { keyCaller } from '@/lib/api-keys/key-caller'
import { tokenCaller } from '@/lib/app-tokens/app-tokens'
import { closureOf, closureProblem } from '@/lib/maintenance/closure'
import { fail, failAll, ok, type Result } from '@/lib/operations/result'
import { countRequest } from '@/lib/rate-limits/request-rate'
import { resolveTenant } from '@/lib/tenancy/resolve'
import { bearerToken, KEY_PREFIX } from '@/lib/tenancy/strategies/by-credential'
import type { Tenant } from '@/lib/tenants/tenant'
import { addressOf } from '@/lib/web/connections'
import { readRouting } from '@/lib/web/routing'

/** The tenant that a request to the API names, unless it is closed. */
export async function openTenantOf({ headers }: Pick<Request, 'headers'>): Promise<Result<Tenant>> {
  const { isRoot, candidates } = readRouting(headers)
  const tenant = (await resolveTenant(candidates))?.tenant
  // On the root host only a key can name one.
  if (!tenant) return fail(isRoot || candidates[0]?.kind === 'key' ? 'unauthenticated' : 'notFound')
  const closure = await closureOf(tenant)
  return closure ? failAll([closureProblem(closure)]) : ok(tenant)
}

/** The caller whose key or token the request carries. Cookies count for nothing here. */
export async function authenticate(request: Pick<Request, 'headers'>): Promise<Result<Caller>> {
  const tenant = await openTenantOf(request)
  if (!tenant.ok) return tenant
  const token = bearerToken(request.headers) ?? ''
  const caller = await (token.startsWith(KEY_PREFIX) ? keyCaller : tokenCaller)(tenant.value, token)
  if (!caller) return fail('unauthenticated')

  const allowed = countRequest(tenant.value)
  return allowed.ok ? ok({ ...caller, address: addressOf(request.headers) }) : allowed
}
