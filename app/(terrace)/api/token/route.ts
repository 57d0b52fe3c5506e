import { z } from 'zod'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { refreshTokens } from '@/lib/terrace/identity/app-tokens/app-tokens'
import { problemResponse } from '@/lib/terrace/transport/http/problem-details'
import { readBytes } from '@/lib/terrace/transport/http/read-body'
import { reportError } from '@/lib/terrace/transport/http/report-error'
import { openTenantOf } from '@/lib/terrace/transport/rest/authenticate'

const noStore = { 'Cache-Control': 'no-store' }

const refuse = (error: string): Response =>
  Response.json({ error }, { status: 400, headers: noStore })

function readGrant(bytes: Uint8Array): unknown {
  const text = new TextDecoder().decode(bytes)
  try {
    return JSON.parse(text)
  } catch {
    return Object.fromEntries(new URLSearchParams(text))
  }
}

const grantSchema = z.object({
  grant_type: z.string().default('refresh_token'),
  refresh_token: z.string().optional(),
})

async function refresh(request: Request): Promise<Response> {
  const tenant = await openTenantOf(request)
  if (!tenant.ok) return problemResponse(tenant.problems)
  const body = await readBytes(request, MEGABYTE)
  if (!body.ok) return problemResponse(body.problems)

  const grant = grantSchema.safeParse(readGrant(body.value)).data
  if (grant && grant.grant_type !== 'refresh_token') return refuse('unsupported_grant_type')
  if (!grant?.refresh_token) return refuse('invalid_request')
  const tokens = await refreshTokens(tenant.value, grant.refresh_token)
  return tokens ? Response.json(tokens, { headers: noStore }) : refuse('invalid_grant')
}

/** OAuth 2.0's refresh grant, as a form or as JSON. */
export function POST(request: Request): Promise<Response> {
  return refresh(request).catch((error: unknown) => problemResponse([reportError(error)]))
}
