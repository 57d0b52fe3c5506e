import {
  createMcpHandler,
  INVALID_PARAMS,
  McpServer,
  ProtocolError,
} from '@modelcontextprotocol/server'
import { brand } from '@/config/brand'
import { ok, type Problem } from '@/lib/terrace/foundation/results/result'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { countRequest } from '@/lib/terrace/kernel/rate-limits/request-rate'
import { headersOf, problemDetails } from '@/lib/terrace/transport/http/problem-details'
import { MAX_JSON } from '@/lib/terrace/transport/http/read-body'
import { reportError } from '@/lib/terrace/transport/http/report-error'
import type { Endpoint } from '@/lib/terrace/transport/rest/endpoints'
import { challengeFor } from './discovery'
import { mcpCaller } from './mcp-caller'
import { type OperationTool, toolError, toolsOf } from './tools'

/** One for each request, so that any instance can answer and roles are read afresh. */
function serverFor(caller: Caller, tools: OperationTool[]): McpServer {
  const { tenant } = caller
  const mcp = new McpServer({
    name: tenant.slug,
    title: `${tenant.name} · ${brand.name}`,
    version: '1',
  })
  // Not `registerTool`, which would parse the input before the operation does.
  const { server } = mcp
  server.registerCapabilities({ tools: { listChanged: false } })
  server.setRequestHandler('tools/list', () => ({
    tools: tools.filter(({ isOpenTo }) => isOpenTo(caller)).map(({ definition }) => definition),
  }))

  let calls = 0
  server.setRequestHandler('tools/call', async ({ params }) => {
    const tool = tools.find(({ definition }) => definition.name === params.name)
    if (!tool) throw new ProtocolError(INVALID_PARAMS, `Unknown tool: ${params.name.slice(0, 100)}`)
    try {
      // The request paid for one call, and an older client may send a batch of them.
      const allowed = calls++ > 0 ? await countRequest(tenant) : ok()
      return allowed.ok
        ? await tool.call(caller, params.arguments ?? {})
        : toolError(allowed.problems)
    } catch (error) {
      return toolError([reportError(error)])
    }
  })
  return mcp
}

async function refuse(request: Request, problems: Problem[]): Promise<Response> {
  const { status, code, detail } = problemDetails(problems)
  const headers = headersOf(problems)
  if (status === 401) headers['WWW-Authenticate'] = await challengeFor(request)
  const error = { code: -32000, message: detail, data: { code } }
  return Response.json({ jsonrpc: '2.0', error }, { status, headers })
}

/** Streamable HTTP with no sessions, whose tools are these endpoints' operations. */
export function mcpRoute(endpoints: Endpoint[]): (request: Request) => Promise<Response> {
  const tools = toolsOf(endpoints)

  async function serve(request: Request): Promise<Response> {
    const caller = await mcpCaller(request)
    if (!caller.ok) return refuse(request, caller.problems)
    const handler = createMcpHandler(() => serverFor(caller.value, tools), {
      maxRequestBodySize: MAX_JSON,
    })
    const response = await handler.fetch(request)
    // The SDK may start a stream before the tool has run, and the work should end with the request.
    const whole = new Response(response.body && (await response.arrayBuffer()), response)
    whole.headers.set('Cache-Control', 'no-store')
    return whole
  }
  return (request) =>
    serve(request).catch((error: unknown) => refuse(request, [reportError(error)]))
}
