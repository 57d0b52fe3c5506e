import { z } from 'zod'
import { isSameVersion } from '@/lib/terrace/foundation/core/version-of'
import { fail, type Result } from '@/lib/terrace/foundation/results/result'
import type { Definition, Operation } from './operation'

/** A query that can also run inside an operation's transaction, where no permission is checked. */
export type Query<Context, T> = Operation<T> & {
  within: (context: Context, input: unknown) => Promise<Result<T>>
}

type Locking = { lock: (name: string) => Promise<void> }

/** Adds `ifMatch` to an operation's input: the version of what `query` had shown to its sender. */
export function refusingStale<Context extends Locking, Schema extends z.ZodType, T>(
  query: Query<Context, unknown>,
  { input, run }: Definition<Context, Schema, T>,
): Pick<Definition<Context, Schema, T>, 'input' | 'run'> {
  if (!(input instanceof z.ZodObject)) throw new Error('With `edits`, `input` must be a z.object')

  return {
    input: input.safeExtend({ ifMatch: z.string().optional() }) as z.ZodType as Schema,
    async run(context, parsed) {
      const { ifMatch, ...rest } = parsed as { ifMatch?: string }
      // An edit that names no version takes its turn too, or it could slip in after another's check.
      const key: unknown = query.input.parse(rest)
      await context.lock(`edit:${JSON.stringify(key)}`)

      // Always, so that whoever may not see the row cannot change it, or read it from the answer.
      const current = await query.within(context, key)
      if (!current.ok) return current
      if (ifMatch !== undefined && !isSameVersion(ifMatch, current.value)) return fail('stale')
      return run(context, rest as z.output<Schema>)
    },
  }
}
