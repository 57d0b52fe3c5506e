// Operations that anyone may run on a tenant's host. They have a rate limit in place of a permission.

import type { z } from 'zod'
import { fail, ok, problemsOf, type Result } from '@/lib/terrace/foundation/results/result'
import type { Rights } from '@/lib/terrace/kernel/access/caller'
import { admit, type Visit, visitor } from '@/lib/terrace/kernel/access/visits'
import { readFileOf } from '@/lib/terrace/kernel/files/read-file'
import type { Upload } from '@/lib/terrace/kernel/files/upload'
import type { Feature, Meter } from '@/lib/terrace/tenancy/plans/plan'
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
    const { tenant, ip, locale, actor = visitor } = visit
    const result = await operation(
      { tenant, ip, locale, actor, permissions: new Set([permission]) },
      input,
    )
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

/** A query for one file. `run` returns the id of the file that a visitor with this input may have. */
export function publicFileQuery<Schema extends z.ZodType>(
  definition: Public<ReadContext, Schema, string>,
): PublicOperation<Upload> {
  const findId = publicQuery(definition)
  async function run(visit: Visit, input?: unknown): Promise<Result<Upload>> {
    const id = await findId(visit, input)
    if (!id.ok) return id
    const file = id.value && (await readFileOf(visit.tenant, { id: id.value }))
    return file ? ok(file) : fail('notFound')
  }
  return Object.assign(run, findId)
}
