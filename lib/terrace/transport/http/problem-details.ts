import { STATUS_CODES } from 'node:http'
import { z } from 'zod'
import type { ErrorCode } from '@/lib/terrace/foundation/i18n/messages'
import { describeProblem } from '@/lib/terrace/foundation/results/describe-problem'
import type { Problem } from '@/lib/terrace/foundation/results/result'

const statuses: Partial<Record<ErrorCode, number>> = {
  'request.malformed': 400,
  'request.badSignature': 400,
  'request.badKey': 400,
  'request.badPublicKey': 400,
  unauthenticated: 401,
  forbidden: 403,
  'role.beyondYours': 403,
  'member.outranksYou': 403,
  'mcp.isOff': 403,
  'mcp.foreignOrigin': 403,
  notFound: 404,
  'request.method': 405,
  'invitation.alreadyMember': 409,
  'closed.deleted': 410,
  stale: 412,
  'request.noVersions': 412,
  'request.tooBig': 413,
  'list.tooBig': 413,
  'list.tooManyRows': 413,
  'request.keyReused': 422,
  rateLimited: 429,
  tooManyRequests: 429,
  unexpected: 500,
  unavailable: 503,
  'closed.maintenance': 503,
  'closed.paused': 503,
  'closed.updating': 503,
}

/** What has no status of its own is a conflict with the state of things, unless input is at fault. */
export function statusOf([first]: Problem[]): number {
  const { code = 'unexpected', field } = first ?? {}
  if (code.startsWith('plan.')) return 402
  return statuses[code] ?? (field || /^(input|list)\./.test(code) ? 422 : 409)
}

/** The headers that go with a failure's status. */
export function headersOf(problems: Problem[]): Record<string, string> {
  const status = statusOf(problems)
  const seconds = String(problems[0]?.params?.seconds ?? 5)
  return {
    'Cache-Control': 'no-store',
    ...(status === 401 && { 'WWW-Authenticate': 'Bearer' }),
    ...([429, 503].includes(status) && { 'Retry-After': seconds }),
  }
}

export const problemSchema = z
  .object({
    type: z.literal('about:blank'),
    title: z.string(),
    status: z.int(),
    code: z.string().describe('Stable, for programs to act on'),
    detail: z.string(),
    errors: z.array(
      z.object({ field: z.string().optional(), code: z.string(), detail: z.string() }),
    ),
  })
  .describe('RFC 9457 problem details')

export const PROBLEM_TYPE = 'application/problem+json'

export function problemDetails(problems: Problem[]): z.input<typeof problemSchema> {
  const status = statusOf(problems)
  const errors = problems.slice(0, 100).map((problem) => ({
    field: problem.field,
    code: problem.code,
    detail: describeProblem(problem),
  }))
  return {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? '',
    status,
    code: errors[0]?.code ?? '',
    detail: errors.map(({ field, detail }) => (field ? `${field}: ${detail}` : detail)).join(' '),
    errors,
  }
}

export function problemResponse(problems: Problem[]): Response {
  return Response.json(problemDetails(problems), {
    status: statusOf(problems),
    headers: { ...headersOf(problems), 'Content-Type': PROBLEM_TYPE },
  })
}
