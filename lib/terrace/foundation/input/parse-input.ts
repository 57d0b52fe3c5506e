import type { z } from 'zod'
import type { ErrorCode } from '@/lib/terrace/foundation/i18n/messages'
import {
  failAll,
  ok,
  type Params,
  type Problem,
  type Result,
} from '@/lib/terrace/foundation/results/result'

/** For a refinement, so that it fails with a code of ours: `.refine(test, problem('code'))`. */
export function problem(code: ErrorCode, params?: Params): { params: Problem; abort: true } {
  return { params: { code, params }, abort: true }
}

function describe(issue: z.core.$ZodIssue): Problem {
  switch (issue.code) {
    case 'custom':
      return (issue.params as Problem | undefined) ?? { code: 'input.invalid' }
    case 'unrecognized_keys':
      return { code: 'input.unknownFields', params: { names: issue.keys.join(', ') } }
    case 'too_small': {
      const params = { min: Number(issue.minimum) }
      if (issue.origin === 'array') return { code: 'input.tooFew', params }
      if (issue.origin !== 'string') return { code: 'input.tooSmall', params }
      return params.min === 1 ? { code: 'input.required' } : { code: 'input.tooShort', params }
    }
    case 'too_big': {
      const params = { max: Number(issue.maximum) }
      if (issue.origin === 'array') return { code: 'input.tooMany', params }
      return { code: issue.origin === 'string' ? 'input.tooLong' : 'input.tooBig', params }
    }
    default:
      return {
        code: issue.input === undefined || issue.input === '' ? 'input.required' : 'input.invalid',
      }
  }
}

/** Reports every field that is wrong, with the first problem of each. */
export function parseInput<Schema extends z.ZodType>(
  schema: Schema,
  input: unknown,
): Result<z.output<Schema>> {
  const parsed = schema.safeParse(input, { reportInput: true })
  if (parsed.success) return ok(parsed.data)

  const byField = new Map<string, Problem>()
  for (const issue of parsed.error.issues) {
    const field = issue.path.join('.')
    if (!byField.has(field)) byField.set(field, { ...describe(issue), field: field || undefined })
  }
  return failAll([...byField.values()])
}
