import {
  control,
  type Control,
  controlPool,
  type Isolation,
} from '@/lib/terrace/foundation/db/control'
import { isLocked, lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { type Placed, placementFields } from '@/lib/terrace/foundation/db/placement'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { findTenant, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

/**
 * The steps of a move, each recorded before it begins. Up to `switch` it can be undone. From
 * `clear` on the tenant lives in its new place, and what fails is tried again.
 */
export const moveSteps = [
  'queued',
  'build',
  'copy',
  'verify',
  'catchUp',
  'freeze',
  'switch',
  'clear',
] as const

export type MoveStep = (typeof moveSteps)[number] | 'undo' | 'failed'

export type Move = {
  tenant: Tenant
  from: Placed
  to: Placed
  step: MoveStep
  run: number
  isCancelled: boolean
}

export const moveLock = (tenantId: string): string => `move:${tenantId}`

/** Held by whatever moves, exports, restores or purges the tenant. It ends with its process. */
export function withMoveLock<T>(
  tenantId: string,
  work: () => Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  return asOwner(mainShard, async (sql) => {
    await lockSession(sql, moveLock(tenantId), { signal })
    return work()
  })
}

/** Whether the move has begun, and its process is gone. */
export async function isInterrupted({
  tenantId,
  step,
}: {
  tenantId: string
  step: string
}): Promise<boolean> {
  if (step === 'queued' || step === 'failed') return false
  return !(await isLocked(controlPool(), moveLock(tenantId)))
}

/** Takes the tenant's unfinished move over, so that no earlier run of it can go on. */
export async function claimMove(tenantId: string): Promise<Move | undefined> {
  const [row] = await control().move.updateManyAndReturn({
    where: { tenantId, step: { not: 'failed' } },
    data: { run: { increment: 1 } },
  })
  const tenant = row && (await findTenant({ id: tenantId }))
  if (!row || !tenant) return undefined

  const { dataKey } = tenant.placement
  const placed = async (name: string, schema: string, isolation: Isolation): Promise<Placed> => {
    const shard = await control().shard.findUniqueOrThrow({
      where: { name },
      ...placementFields.shard,
    })
    return { id: tenantId, placement: { shard, schema, isolation, dataKey } }
  }
  return {
    tenant,
    from: await placed(row.fromShard, row.fromSchema, row.fromIsolation),
    to: await placed(row.toShard, row.toSchema, row.toIsolation),
    step: row.step as MoveStep,
    run: row.run,
    isCancelled: row.isCancelled,
  }
}

/**
 * Throws if the move was cancelled, unless it is being undone. The switch is recorded here too, so
 * the row's lock decides between a switch and a cancellation that race.
 */
export async function recordMove(
  { tenant, run }: Move,
  data: Control.MoveUpdateManyMutationInput & { step?: MoveStep },
  db = control(),
): Promise<void> {
  const isUndoing = data.step === 'undo' || data.step === 'failed'
  const where = { tenantId: tenant.id, run, isCancelled: isUndoing ? undefined : false }
  const { count } = await db.move.updateMany({ where, data })
  if (count === 0) throw new SetupError('It was cancelled, or another process has taken it over.')
}
