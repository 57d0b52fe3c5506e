import type { z } from 'zod'
import { withOldNames, type WithOldNames } from '@/lib/terrace/foundation/core/old-names'
import { parseInput } from '@/lib/terrace/foundation/input/parse-input'
import type { Result } from '@/lib/terrace/foundation/results/result'

/** The part that every kind of operation has. */
export type Steps<Context, Schema extends z.ZodType, T> = {
  input: Schema
  run: (context: WithOldNames<Context>, input: z.output<Schema>) => Promise<Result<T>>
}

/** Refuses whoever asks, or returns the context to run in. */
type Guard<Who, Context> = (who: Who, raw: unknown) => Result<Context> | Promise<Result<Context>>

/** What every operation does: guard, parse the input, run. */
export function guarded<Who, Context extends object, Schema extends z.ZodType, T>(
  guard: Guard<Who, Context>,
  { input, run }: Steps<Context, Schema, T>,
): (who: Who, input?: unknown) => Promise<Result<T>> {
  return async (who, raw = {}) => {
    const allowed = await guard(who, raw)
    if (!allowed.ok) return allowed
    const parsed = parseInput(input, raw)
    return parsed.ok ? run(withOldNames(allowed.value), parsed.value) : parsed
  }
}
