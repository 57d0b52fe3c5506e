import type { z } from 'zod'
import { versionOf } from '@/lib/terrace/foundation/core/version-of'
import { fail, ok, problemsOf, type Result } from '@/lib/terrace/foundation/results/result'
import type { Visit } from '@/lib/terrace/kernel/access/visits'
import { requireAccess } from '@/lib/terrace/kernel/audit/refusals'
import type { AnyOperation } from '@/lib/terrace/kernel/operations/public-operation'
import { problemResponse } from '@/lib/terrace/transport/http/problem-details'
import { reportError } from '@/lib/terrace/transport/http/report-error'
import { admitVisitor, authenticate } from './authenticate'
import { type Answer, atMostOnce } from './idempotency'
import { isRead, readInput, takesVersion } from './read-input'

type Options<Shown, T> = {
  /** One line, for the reference. */
  summary: string
  /** Only its fields leave the server. With none the reply is an empty 204. */
  output?: z.ZodType<unknown, Shown>
  /** Answers 201 in place of 200. */
  creates?: true | ((value: T) => boolean)
  /** The body is a file of at most this many bytes, which the operation gets as `file`. */
  upload?: number
  /** Its name as an MCP tool, in place of the one that its path gives. With `false` it is no tool. */
  tool?: string | false
}

type Params = Record<string, string>

export type RestRoute = {
  (request: Request, context: { params: Promise<Params> }): Promise<Response>
  operation: AnyOperation<unknown>
  options: Options<unknown, never>
}

type Admitted<T> = { caller: Visit; call: (input: unknown) => Promise<Result<T>> }

/** The operation checks this too. Here it spares reading a body in vain, and guards a replay. */
async function admitTo<T>(
  operation: AnyOperation<T>,
  request: Request,
): Promise<Result<Admitted<T>>> {
  if (operation.public) {
    const visit = await admitVisitor(request, operation.public)
    if (!visit.ok) return visit
    return ok({ caller: visit.value, call: (input) => operation(visit.value, input) })
  }
  const caller = await authenticate(request)
  if (!caller.ok) return caller
  const allowed = await requireAccess(caller.value, operation.permission)
  if (!allowed.ok) return allowed
  return ok({ caller: caller.value, call: (input) => operation(caller.value, input) })
}

/** A route that runs an operation with its path and its query or body as input: as the request's key, unless it is public. */
export function restRoute<Shown, T extends Shown>(
  operation: AnyOperation<T>,
  options: Options<Shown, T>,
): RestRoute {
  const { output, creates, upload } = options

  function toAnswer(value: T, method: string): Answer {
    if (!output) return { status: 204, headers: {}, body: null }
    const status = creates === true || creates?.(value) ? 201 : 200
    const isTagged = isRead(method) || status === 201 || takesVersion(operation)
    const headers = {
      'Content-Type': 'application/json',
      'Cache-Control': 'no-store',
      ...(isTagged && { ETag: `"${versionOf(value)}"` }),
    }
    return { status, headers, body: JSON.stringify(output.parse(value)) }
  }

  async function run(request: Request, params: Params): Promise<Result<Answer>> {
    const admitted = await admitTo(operation, request)
    if (!admitted.ok) return admitted
    const { caller, call } = admitted.value
    const read = await readInput(request, operation, upload)
    if (!read.ok) return read

    const result = await atMostOnce(
      { caller, request, bytes: read.value.bytes },
      () => call({ ...read.value.input, ...params }),
      (value) => toAnswer(value, request.method),
    )
    const isBadPath = problemsOf(result).some(({ field = '' }) => Object.hasOwn(params, field))
    return isBadPath ? fail('notFound') : result
  }

  async function handle(...[request, context]: Parameters<RestRoute>): Promise<Response> {
    try {
      const answer = await run(request, { ...(await context.params) })
      if (!answer.ok) return problemResponse(answer.problems)
      return new Response(answer.value.body, answer.value)
    } catch (error) {
      return problemResponse([reportError(error)])
    }
  }
  return Object.assign(handle, { operation, options })
}
