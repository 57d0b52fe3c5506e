import { brand } from '@/config/brand'
import { problemSchema } from '@/lib/terrace/transport/http/problem-details'
import { type Endpoint, type JsonSchema, toJsonSchema } from './endpoints'

const json = (schema: JsonSchema): object => ({ 'application/json': { schema } })

/** Like `getCustomersById`. */
function operationId({ method, path }: Endpoint): string {
  const words = path.replaceAll('{', 'by/').match(/\w+/g) ?? []
  return (
    method.toLowerCase() + words.map((word) => word.replace(/./, (c) => c.toUpperCase())).join('')
  )
}

function successes({ output, route }: Endpoint): object {
  if (!output) return { 204: { description: 'Done' } }
  const { creates } = route.options
  return {
    ...(creates !== true && { 200: { description: 'OK', content: json(output) } }),
    ...(creates && { 201: { description: 'Created', content: json(output) } }),
  }
}

function toOperation(endpoint: Endpoint): object {
  const { path, route, parameters, body } = endpoint
  const { permission } = route.operation
  const content = route.options.upload ? { 'application/octet-stream': {} } : body && json(body)
  return {
    operationId: operationId(endpoint),
    summary: route.options.summary,
    description: permission ? `Needs the permission \`${permission}\`.` : 'Public: needs no key.',
    security: permission ? undefined : [],
    tags: [path.split('/')[1]],
    parameters,
    requestBody: content && { required: true, content },
    responses: { ...successes(endpoint), default: { $ref: '#/components/responses/Problem' } },
  }
}

export function openApiDocument(endpoints: Endpoint[], base = ''): object {
  const paths: Record<string, Record<string, object>> = {}
  for (const endpoint of endpoints) {
    ;(paths[endpoint.path] ??= {})[endpoint.method.toLowerCase()] = toOperation(endpoint)
  }
  return {
    openapi: '3.1.0',
    info: { title: `${brand.name} API`, version: '1' },
    servers: [{ url: `${base}/api/v1` }],
    security: [{ key: [] }],
    paths,
    components: {
      securitySchemes: { key: { type: 'http', scheme: 'bearer' } },
      responses: {
        Problem: {
          description: 'A refusal or a failure',
          content: {
            'application/problem+json': { schema: toJsonSchema(problemSchema, 'output') },
          },
        },
      },
    },
  }
}
