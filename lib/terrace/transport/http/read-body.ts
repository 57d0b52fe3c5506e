import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'

export const MAX_JSON = MEGABYTE

/** Stops reading at the limit, whatever the request says of its length. */
export async function readBytes(request: Request, limit: number): Promise<Result<Uint8Array>> {
  const tooBig = fail('request.tooBig', { megabytes: limit / MEGABYTE })
  if (Number(request.headers.get('content-length')) > limit) return tooBig

  const chunks: Uint8Array[] = []
  let size = 0
  for await (const chunk of (request.body ?? []) as AsyncIterable<Uint8Array>) {
    size += chunk.length
    if (size > limit) return tooBig
    chunks.push(chunk)
  }
  return ok(Buffer.concat(chunks))
}

/** No body counts as an empty object. */
export function parseJson(bytes: Uint8Array): Result<object> {
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(bytes)
    const body: unknown = JSON.parse(text || '{}')
    if (typeof body === 'object' && body !== null && !Array.isArray(body)) return ok(body)
  } catch {
    // Refused below.
  }
  return fail('request.malformed')
}

export function parseForm(bytes: Uint8Array): Result<object> {
  return ok(Object.fromEntries(new URLSearchParams(new TextDecoder().decode(bytes))))
}
