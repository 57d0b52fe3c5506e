import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { keyCaller } from '@/lib/terrace/identity/api-keys/key-caller'
import { tokenCaller } from '@/lib/terrace/identity/app-tokens/app-tokens'
import { checkMcpIsOpen } from '@/lib/terrace/identity/oauth/resource'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { countRequest } from '@/lib/terrace/kernel/rate-limits/request-rate'
import { tenantAt } from '@/lib/terrace/tenancy/resolution/resolve'
import { bearerToken, KEY_PREFIX } from '@/lib/terrace/tenancy/resolution/strategies/by-credential'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { ipOf } from '@/lib/terrace/transport/http/connections'
import { openTenantOf } from '@/lib/terrace/transport/rest/authenticate'

/** Not compared with the request's host, which DNS rebinding would make the same. */
async function isOwnOrigin(tenant: Tenant, origin: string | null): Promise<boolean> {
  if (origin === null || origin === rootUrl()) return true
  return URL.canParse(origin) && (await tenantAt(new URL(origin)))?.id === tenant.id
}

/** The caller whose API key or MCP token the request carries. */
export async function mcpCaller({ headers }: Request): Promise<Result<Caller>> {
  const found = await openTenantOf({ headers })
  if (!found.ok) return found
  const tenant = found.value
  if (!(await isOwnOrigin(tenant, headers.get('origin')))) return fail('mcp.foreignOrigin')
  const open = await checkMcpIsOpen(tenant)
  if (!open.ok) return open

  const token = bearerToken(headers) ?? ''
  const ip = ipOf(headers)
  const caller = token.startsWith(KEY_PREFIX)
    ? await keyCaller(tenant, token, ip)
    : await tokenCaller(tenant, token, 'mcp')
  if (!caller) return fail('unauthenticated')

  const allowed = await countRequest(tenant)
  const via = caller.actor.via ? `${caller.actor.via} (MCP)` : 'MCP'
  return allowed.ok ? ok({ ...caller, ip, actor: { ...caller.actor, via } }) : allowed
}
