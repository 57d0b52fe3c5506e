import type { ErrorCode } from '@/lib/terrace/foundation/i18n/messages'

export type Params = Record<string, string | number>

/** An expected failure. Its code is a key under `errors` in the messages. */
export type Problem = { code: ErrorCode; params?: Params; field?: string }

export type Failure = { ok: false; problems: Problem[] }
export type Result<T = undefined> = { ok: true; value: T } | Failure

export function ok(): Result
export function ok<T>(value: T): Result<T>
export function ok<T>(value?: T): Result<T | undefined> {
  return { ok: true, value }
}

export function fail(code: ErrorCode, params?: Params): Failure {
  return failAll([{ code, params }])
}

/** A failure that a form shows beside one of its fields. */
export function failField(field: string, code: ErrorCode, params?: Params): Failure {
  return failAll([{ code, params, field }])
}

export function failAll(problems: Problem[]): Failure {
  return { ok: false, problems }
}

export function problemsOf(result: Result<unknown>): Problem[] {
  return result.ok ? [] : result.problems
}
