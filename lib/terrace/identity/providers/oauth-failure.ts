import type { Failure } from '@/lib/terrace/foundation/results/result'
import { errorCode, refused, unreachable } from './failures'
import { Unreachable } from './oauth-client'

type Link = { message?: string; code?: unknown; status?: number; body?: { error?: unknown } }

function causesOf(error: unknown): Link[] {
  if (typeof error !== 'object' || error === null) return []
  return [error, ...causesOf((error as Error).cause)]
}

/** What the libraries throw, as a value. Their causes hold tokens, so only fixed text is kept. */
export function oauthFailure(error: unknown): Failure {
  const causes = causesOf(error)
  const outage = causes.find((cause) => cause instanceof Unreachable)
  if (outage) return unreachable(outage.message)

  // GitHub sends its errors with status 200, which the library reports as a malformed body.
  const sent = (error as { error?: unknown }).error ?? causes.find(({ body }) => body)?.body?.error
  if (sent) return refused(errorCode(sent))
  const status = causes.find((cause) => cause.status)?.status
  if (status === 401) return refused('the provider did not accept the credentials')
  if (status && status !== 200) return unreachable(`it answered with status ${status}`)

  const own = causes.findLast(
    (cause) => /^(OAUTH_|ERR_JOSE_|ERR_JW)/.test(String(cause.code)) && cause instanceof Error,
  )
  return refused(own?.message?.slice(0, 120) ?? 'the answer could not be read')
}
