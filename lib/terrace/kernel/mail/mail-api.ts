// What the services that take mail over HTTP have in common.
import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { env } from '@/lib/terrace/foundation/env'
import { retryAfter } from '@/lib/terrace/foundation/outbound/retry-after'

const TIMEOUT = 20 * SECOND

/** A short rate limit is waited out here, or a long list of invitations would use up its attempts. */
const LONGEST_WAIT = 2 * SECOND
const TRIES = 5

export type Reply<Body> = { status: number; body: Partial<Body> }

/** Posts `json`, or without it gets. A reply that is not JSON has an empty body. */
export async function callApi<Body>(
  origin: string,
  path: string,
  headers: Record<string, string>,
  json?: string,
): Promise<Reply<Body>> {
  const url = new URL(path, env('MAIL_API_URL') ?? origin)
  const request: RequestInit = {
    method: json ? 'POST' : 'GET',
    headers: {
      accept: 'application/json',
      'content-type': 'application/json',
      'user-agent': 'terrace',
      ...headers,
    },
    body: json,
    redirect: 'manual',
    signal: AbortSignal.timeout(TIMEOUT),
  }
  for (let tries = 1; ; tries++) {
    const response = await fetch(url, request).catch((error: Error) => {
      throw new Error(
        `${url.host} was not reached: ${messageOf(error.cause ?? error)}.\n` +
          'Check that this server may make HTTPS requests to it.',
      )
    })
    const body = ((await response.json().catch(() => null)) ?? {}) as Partial<Body>
    const wait = response.status === 429 ? (retryAfter(response.headers) ?? Infinity) : Infinity
    if (wait > LONGEST_WAIT || tries === TRIES) return { status: response.status, body }
    await sleep(wait)
  }
}
