import type { z } from 'zod'
import { withOldNames, type WithOldNames } from '@/lib/terrace/foundation/core/old-names'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import { recordRefusal } from '@/lib/terrace/kernel/audit/refusals'
import { type Feature, hasFeature } from '@/lib/terrace/tenancy/plans/plan'
import { guarded, type Steps } from './guarded'

/** Something that a caller can do in a tenant. Pages, forms and scripts all call the same one. */
export type Operation<T> = {
  (caller: Caller, input?: unknown): Promise<Result<T>>
  permission: Permission
  feature?: Feature
  input: z.ZodType
}

export type Definition<Context, Schema extends z.ZodType, T> = Steps<Context, Schema, T> & {
  permission: Permission
  /** Refused on a plan that lacks it. */
  feature?: Feature
  /** Allowed in a tenant that is read-only for lack of a subscription, and to read-only support, as queries are. */
  whileLapsed?: boolean
  /** Runs outside the transaction, so it may be slow or call a service. A failure stops there. */
  before?: (caller: WithOldNames<Caller>, input: z.output<Schema>) => Promise<Result>
}

/** How a kind of operation opens its transaction, and what it hands to `run`. */
type Unit<Context, Options> = <T>(
  caller: Caller,
  work: (context: Context) => Promise<Result<T>>,
  options: Options,
) => Promise<Result<T>>

type Define<Context, Options> = <Schema extends z.ZodType, T>(
  definition: Definition<Context, Schema, T> & Options,
) => Operation<T>

/** Makes a kind of operation for a tenant's members. Its `run` is one unit, which a failure rolls back. */
export function operationKind<Context extends object, Options = unknown>(
  unit: Unit<Context, Options>,
  { isQuery = false } = {},
): Define<Context, Options> {
  return <Schema extends z.ZodType, T>(definition: Definition<Context, Schema, T> & Options) => {
    const { permission, feature, input, before, run, whileLapsed = isQuery } = definition

    function guard(caller: Caller): Result<Caller> {
      if (!caller.permissions.has(permission)) return fail('forbidden')
      if (caller.support?.canWrite === false && !whileLapsed) return fail('forbidden')
      if (caller.tenant.isLapsed && !whileLapsed) return fail('plan.lapsed')
      return feature && !hasFeature(caller.tenant, feature) ? fail('plan.lacksFeature') : ok(caller)
    }

    const attempt = guarded(guard, {
      input,
      async run(caller, parsed): Promise<Result<T>> {
        const ready = await before?.(caller, parsed)
        if (ready && !ready.ok) return ready
        return unit(caller, (context) => run(withOldNames(context), parsed), definition)
      },
    })

    async function operation(caller: Caller, raw?: unknown): Promise<Result<T>> {
      const result = await attempt(caller, raw)
      if (!result.ok) await recordRefusal(caller, result.problems, permission)
      return result
    }
    return Object.assign(operation, { permission, feature, input })
  }
}
