import type { ControlDb, Isolation } from '@/lib/terrace/foundation/db/control'
import { addJob } from '@/lib/terrace/foundation/queue/enqueue'
import type { OnPlan } from '@/lib/terrace/tenancy/plans/plan'
import { isolationOf } from '@/lib/terrace/tenancy/shards/choose-place'

export const RELOCATE_JOB = 'moves.resettle'

export type Relocation = {
  tenantId: string
  /** The level that the former plan gave the tenant. */
  was: Isolation
}

/** `before` is the tenant as it was before the change. */
export function requestRelocation(
  db: ControlDb,
  before: OnPlan & { id: string; ancestorIds: string[] },
): Promise<void> {
  const relocation: Relocation = { tenantId: before.id, was: isolationOf(before) }
  return addJob(db, RELOCATE_JOB, { payload: relocation })
}
