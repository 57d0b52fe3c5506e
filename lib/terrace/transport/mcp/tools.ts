import type { CallToolResult, Tool } from '@modelcontextprotocol/server'
import { z } from 'zod'
import { choicesOf } from '@/lib/terrace/foundation/input/choices'
import { fail, ok, type Problem, type Result } from '@/lib/terrace/foundation/results/result'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import type { AnyOperation } from '@/lib/terrace/kernel/operations/public-operation'
import { hasFeature } from '@/lib/terrace/tenancy/plans/plan'
import { problemDetails } from '@/lib/terrace/transport/http/problem-details'
import { type Endpoint, toJsonSchema } from '@/lib/terrace/transport/rest/endpoints'
import { byToolName } from './tool-names'

export type OperationTool = {
  definition: Tool
  isOpenTo: (caller: Caller) => boolean
  call: (caller: Caller, input: object) => Promise<CallToolResult>
}

/** An operation with no permission is public. */
function mayRun(
  { permissions, tenant }: Caller,
  { permission, feature }: AnyOperation<unknown>,
): boolean {
  return (!permission || permissions.has(permission)) && (!feature || hasFeature(tenant, feature))
}

/** MCP calls every write destructive that does not only add something. */
function hintsOf({ method, route }: Endpoint): Tool['annotations'] {
  const isQuery = 'within' in route.operation || route.operation.public === 'read'
  const readOnlyHint = method === 'GET' || isQuery
  return {
    readOnlyHint,
    destructiveHint: !readOnlyHint && !route.options.creates,
    idempotentHint: readOnlyHint || ['PUT', 'DELETE'].includes(method),
  }
}

/** Path, query and body are one object here. `ifMatch` is left out, since no result has an ETag. */
function inputSchemaOf({ route }: Endpoint): Tool['inputSchema'] {
  const schema = toJsonSchema(route.operation.input, 'input')
  delete schema.properties?.ifMatch
  const closed = schema.properties && { additionalProperties: false }
  return { ...closed, ...schema, type: 'object' } as Tool['inputSchema']
}

/** An argument that a model made up must not pass for a filter, nor for a dry run. */
function checkNames(
  input: object,
  { properties = {}, additionalProperties }: Tool['inputSchema'],
): Result {
  const unknown = Object.keys(input).filter((name) => !Object.hasOwn(properties, name))
  if (additionalProperties !== false || unknown.length === 0) return ok()
  const choices = choicesOf(Object.keys(properties), unknown[0])
  return fail('input.unknownFields', { names: unknown.join(', ').slice(0, 200), ...choices })
}

const textOf = (text: string): CallToolResult['content'] => [{ type: 'text', text }]

/** As a result, and not as an error of the protocol, so that the model reads it and can act on it. */
export function toolError(problems: Problem[]): CallToolResult {
  const { code, detail } = problemDetails(problems)
  return { isError: true, content: textOf(`${detail} (${code})`) }
}

function toTool(name: string, endpoint: Endpoint): OperationTool {
  const { operation, options } = endpoint.route
  const inputSchema = inputSchemaOf(endpoint)
  // Before 2026 the protocol allows only an object as a result.
  const isWrapped = options.output !== undefined && endpoint.output?.type !== 'object'
  const output = isWrapped ? z.object({ result: options.output }) : options.output

  return {
    definition: {
      name,
      description: options.summary,
      inputSchema,
      outputSchema: output && toJsonSchema(output, 'output'),
      annotations: hintsOf(endpoint),
    },
    isOpenTo: (caller) => mayRun(caller, operation),
    async call(caller, input) {
      // The operation itself refuses, and records, a caller from whom its tool is hidden.
      const named = mayRun(caller, operation) ? checkNames(input, inputSchema) : ok()
      const result = named.ok ? await operation(caller, input) : named
      if (!result.ok) return toolError(result.problems)
      if (!output) return { content: textOf('Done.') }
      const json = JSON.stringify(output.parse(isWrapped ? { result: result.value } : result.value))
      return { content: textOf(json), structuredContent: JSON.parse(json) as object }
    },
  }
}

/** A route that takes a file is left out: a model would have to spell out its bytes. */
export function toolsOf(endpoints: Endpoint[]): OperationTool[] {
  const offered = endpoints.filter(
    ({ route }) => !route.options.upload && route.options.tool !== false,
  )
  return [...byToolName(offered)].map(([name, endpoint]) => toTool(name, endpoint))
}
