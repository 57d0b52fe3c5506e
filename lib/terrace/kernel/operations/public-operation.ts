// Operations that anyone may run on a tenant's host. They have a rate limit in place of a permission.

import type { z } from 'zod'
import type { Models } from '@/lib/terrace/foundation/db/with-tenant'
import { fail, ok, problemsOf, type Result } from '@/lib/terrace/foundation/results/result'
import type { Rights } from '@/lib/terrace/kernel/access/caller'
import { admit, type Visit, visitor } from '@/lib/terrace/kernel/access/visits'
import { readFileOf } from '@/lib/terrace/kernel/files/read-file'
import type { Upload } from '@/lib/terrace/kernel/files/upload'
import type { Feature, Meter } from '@/lib/terrace/tenancy/plans/plan'
import { compoundOperation } from './control-operation'
import type { Definition, Operation } from './operation'
import {
  type ReadContext,
  tenantOperation,
  tenantQuery,
  type WriteContext,
} from './tenant-operation'

export type PublicOperation<T> = {
  (visit: Visit, input?: unknown): Promise<Result<T>>
  /** Which rate limit it counts against. */
  public: 'read' | 'write'
  permission?: undefined
  feature?: Feature
  input: z.ZodType
}

export type AnyOperation<T> = (Operation<T> & { public?: undefined }) | PublicOperation<T>

type Public<Context, Schema extends z.ZodType, T> = Omit<
  Definition<Context, Schema, T>,
  'permission'
>

/** The one that every member has. A visitor is lent it to pass the operation's guard. */
const permission = 'workspace.read'

function forVisitors<Context extends Rights, Schema extends z.ZodType, T>(
  definition: Public<Context, Schema, T>,
): Definition<Context, Schema, T> {
  const can = (): boolean => false
  return {
    ...definition,
    permission,
    run: (context, input) => definition.run({ ...context, can }, input),
  }
}

function opened<T>(purpose: 'read' | 'write', operation: Operation<T>): PublicOperation<T> {
  async function run(visit: Visit, input?: unknown): Promise<Result<T>> {
    const admitted = await admit(visit, purpose)
    if (!admitted.ok) return admitted
    const { tenant, ip, actor = visitor } = visit
    const result = await operation({ tenant, ip, actor, permissions: new Set([permission]) }, input)
    // A tenant's plan is not its visitors' business.
    const isPlans = problemsOf(result).some(({ code }) => code.startsWith('plan.'))
    return isPlans ? fail('notAvailable') : result
  }
  return Object.assign(run, { public: purpose, feature: operation.feature, input: operation.input })
}

export function publicQuery<Schema extends z.ZodType, T>(
  definition: Public<ReadContext, Schema, T>,
): PublicOperation<T> {
  return opened('read', tenantQuery(forVisitors(definition)))
}

export function publicOperation<Schema extends z.ZodType, T>(
  definition: Public<WriteContext, Schema, T> & { limit?: Meter },
): PublicOperation<T> {
  return opened('write', tenantOperation(forVisitors(definition)))
}

/** A query for one file. `where` says which file a visitor with this input may have. */
export function publicFileQuery<Schema extends z.ZodType>(definition: {
  input: Schema
  where: (input: z.output<Schema>) => Models.StoredFileWhereInput
}): PublicOperation<Upload> {
  const query = compoundOperation({
    permission,
    input: definition.input,
    async run({ tenant }, input) {
      const file = await readFileOf(tenant, definition.where(input))
      return file ? ok(file) : fail('notFound')
    },
  })
  return opened('read', query)
}
