import { control } from '@/lib/terrace/foundation/db/control'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Source } from '@/lib/terrace/kernel/audit/record'
import { discardUnfinished } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { withSlugLock } from '@/lib/terrace/tenancy/tenants/slug-lock'
import { findTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { cancellingOn, isCancellation } from './cancel-move'
import { withMoveLock } from './move'
import { planMove } from './plan-move'
import { abandonMove, runMove } from './run-move'
import type { MoveWatcher } from './transfer'

type Options = MoveWatcher & { shardName: string; toShard: string | null; signal: AbortSignal }

/** Gets a tenant off a closed shard, at the level that it has, whatever it is in the middle of. */
export async function moveOff(
  source: Source & { tenant: { id: string; slug: string } },
  { shardName, toShard, signal, ...watcher }: Options,
): Promise<Result> {
  const { id, slug } = source.tenant
  const run = (): Promise<Result> => cancellingOn(signal, source, () => runMove(id, watcher))

  // Waits for a sign-up that got its place before the shard closed, or clears what a dead one left.
  if (!(await findTenant({ id }))) await withSlugLock(slug, () => discardUnfinished(slug))

  async function leave(): Promise<Result> {
    // A move that is queued or was cut short comes first, since it may change the tenant's level.
    const where = { tenantId: id, isCancelled: false, step: { notIn: ['undo', 'failed'] } }
    const earlier = (await control().move.count({ where })) ? await run() : ok()
    if (isCancellation(earlier)) return earlier
    await abandonMove(id)
    if ((await findTenant({ id }))?.placement.shard.name !== shardName) return ok()

    const planned = await planMove(source, { shard: toShard ?? undefined }, { leave: true })
    return planned.ok ? run() : planned
  }
  return withMoveLock(id, leave, signal)
}
