import { z } from 'zod'
import { control, type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { line, noInput, optional } from '@/lib/terrace/foundation/input/fields'
import { addJob, enqueue } from '@/lib/terrace/foundation/queue/enqueue'
import { fail, ok } from '@/lib/terrace/foundation/results/result'
import { commitIfOk } from '@/lib/terrace/foundation/results/roll-back'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import {
  fleetOperation,
  operatorOperation,
} from '@/lib/terrace/kernel/operations/operator-operation'
import { requestCancel } from '@/lib/terrace/management/moves/cancel-move'
import { resumeDrains } from '@/lib/terrace/management/moves/run-drain'
import { resumeMoves } from '@/lib/terrace/management/moves/run-move'
import { drainConcurrency, startDrain } from '@/lib/terrace/management/moves/start-drain'
import { unknownShard } from '@/lib/terrace/tenancy/shards/shards'

const permission = 'operator.manage'

/** In case a cancelled move has no mover left to undo it. */
const requestUndo = (db: ControlDb): Promise<void> =>
  addJob(db, resumeMoves.name, { payload: null })

export const cancelMove = fleetOperation({
  permission,
  input: noInput,
  run: (about) =>
    commitIfOk(withControl, async (db: ControlDb) => {
      await requestUndo(db)
      return requestCancel(db, about)
    }),
})

/** For the worker to carry out. */
export const queueDrain = operatorOperation({
  permission,
  input: z.object({
    name: line(100),
    to: optional(line(100)),
    concurrency: optional(z.coerce.number().int().min(1).max(drainConcurrency.max)),
  }),
  async run(operator, { name, to, concurrency }) {
    const wish = { name, to: to ?? undefined, concurrency: concurrency ?? drainConcurrency.default }
    const started = await startDrain(operator, wish)
    if (started.ok) await enqueue(control(), resumeDrains, null)
    return started
  },
})

/** Cancels the moves off the shard too, and returns their tenants' ids. The shard stays closed. */
export const stopDrain = operatorOperation({
  permission,
  input: z.object({ name: line(100) }),
  run: (operator, { name }) =>
    commitIfOk(withControl, async (db: ControlDb) => {
      if (!(await db.shard.count({ where: { name } }))) return unknownShard(db, name)
      const { count } = await db.drain.deleteMany({ where: { shardName: name } })
      if (count === 0) return fail('drain.none', { shard: name })

      const moves = await db.move.findMany({ where: { fromShard: name, step: { not: 'failed' } } })
      for (const { tenantId: id } of moves) await requestCancel(db, { ...operator, tenant: { id } })
      await requestUndo(db)
      await recordInControl(db, operator, 'operator.drainStopped', { name })
      return ok(moves.map(({ tenantId }) => tenantId))
    }),
})

/** For each closed shard: its drain if one runs, and the latest moves off it, failed ones too. */
export const listDrains = operatorOperation({
  permission: 'operator.read',
  input: noInput,
  async run() {
    const closed = await control().shard.findMany({
      where: { dedicated: false, capacity: 0 },
      select: { name: true, drain: true },
    })
    const described = closed.map(async (shard) => ({
      ...shard,
      moves: await control().move.findMany({
        where: { fromShard: shard.name },
        include: { tenant: { select: { slug: true, name: true } } },
        orderBy: { createdAt: 'desc' },
        take: 20,
      }),
    }))
    return ok(await Promise.all(described))
  },
})
