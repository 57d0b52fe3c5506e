import { fail, failAll, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { downtimeOf, downtimeProblem } from '@/lib/terrace/tenancy/downtime/downtime'
import { optionsOf } from '@/lib/terrace/tenancy/options/options'
import { tenantAt } from '@/lib/terrace/tenancy/resolution/resolve'
import { routeRequest } from '@/lib/terrace/tenancy/resolution/route-request'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

/** The tenant whose MCP server is at this URL. A token is for that server, at any of its URLs. */
export async function tenantOfResource(resource: string): Promise<Tenant | undefined> {
  if (resource.includes('#') || !URL.canParse(resource)) return undefined
  const url = new URL(resource)
  const tenant = await tenantAt(url)
  const routing = tenant && (await routeRequest({ url, headers: new Headers() }))
  // Some clients name a server by its origin alone.
  return routing && /^\/(mcp\/?)?$/.test(routing.path) ? tenant : undefined
}

export async function checkMcpIsOpen(tenant: Tenant): Promise<Result> {
  const downtime = await downtimeOf(tenant)
  if (downtime) return failAll([downtimeProblem(downtime)])
  return optionsOf(tenant).mcp ? ok() : fail('mcp.isOff')
}
