import { type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { commitIfOk } from '@/lib/terrace/foundation/results/roll-back'
import { recordInControl, type Source } from '@/lib/terrace/kernel/audit/record'
import { lockCapacity } from '@/lib/terrace/tenancy/shards/shards'
import { planDrain } from './plan-drain'

/** How many tenants move at a time. Each move holds several connections on both servers. */
export const drainConcurrency = { default: 3, max: 16 }

export type DrainWish = { name: string; to?: string; concurrency: number }

/** Closes the shard and records its drain, if there is room elsewhere for all its tenants. */
export function startDrain(source: Source, { name, to, concurrency }: DrainWish): Promise<Result> {
  return commitIfOk(withControl, async (db: ControlDb) => {
    // A sign-up takes this lock too, so it is either on record by now or finds the shard closed.
    await lockCapacity(db)
    const plan = await planDrain(db, name, to)
    if (!plan.ok) return plan

    const drain = {
      toShard: to ?? null,
      concurrency,
      tenants: plan.value.tenants,
      startedAt: new Date(),
    }
    await db.shard.update({
      where: { name },
      data: { capacity: 0, drain: { upsert: { create: drain, update: drain } } },
    })
    await recordInControl(db, source, 'operator.drainBegun', { name })
    return ok()
  })
}
