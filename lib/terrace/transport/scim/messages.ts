// The envelopes of RFC 7644.

import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { readBytes } from '@/lib/terrace/transport/http/read-body'
import { badRequest, orRefuse, type Refusal } from './refusal'
import { type Fields, isFields } from './values'

const MESSAGES = 'urn:ietf:params:scim:api:messages:2.0'

/** Room for a group of 10,000, each with a name and a link. */
const MAX_BODY = 4 * MEGABYTE

export async function readBody(request: Request): Promise<Fields> {
  const bytes = orRefuse(await readBytes(request, MAX_BODY))
  try {
    const body: unknown = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes))
    if (isFields(body)) return body
  } catch {
    // Refused below.
  }
  throw badRequest('invalidSyntax', 'The body must be a JSON object, in UTF-8.')
}

export function reply(body: Fields, status = 200, headers?: Record<string, string>): Response {
  return Response.json(body, {
    status,
    headers: { ...headers, 'Content-Type': 'application/scim+json', 'Cache-Control': 'no-store' },
  })
}

export const noContent = (): Response => new Response(null, { status: 204 })

export function listReply(resources: Fields[], total = resources.length, startIndex = 1): Response {
  return reply({
    schemas: [`${MESSAGES}:ListResponse`],
    totalResults: total,
    startIndex,
    itemsPerPage: resources.length,
    Resources: resources,
  })
}

export function errorReply({ status, scimType, message, headers }: Refusal): Response {
  const body = { schemas: [`${MESSAGES}:Error`], status: String(status), scimType, detail: message }
  return reply(body, status, headers)
}
