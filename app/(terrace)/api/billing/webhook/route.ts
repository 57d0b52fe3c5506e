import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { receiveWebhook } from '@/lib/terrace/management/billing/sync-billing'
import { problemResponse } from '@/lib/terrace/transport/http/problem-details'
import { readBytes } from '@/lib/terrace/transport/http/read-body'

export async function POST(request: Request): Promise<Response> {
  const body = await readBytes(request, MEGABYTE)
  const result = body.ok ? await receiveWebhook(body.value, request.headers) : body
  return result.ok ? Response.json({ received: true }) : problemResponse(result.problems)
}
