import { DAY, fromNow, MINUTE } from '@/lib/terrace/foundation/core/time'
import { control, controlPool } from '@/lib/terrace/foundation/db/control'
import { isLocked, lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { timeLimit } from '@/lib/terrace/foundation/queue/time-limit'
import { underWay } from './restore'
import { runRestore } from './run-restore'

const ABANDONED_AFTER = 15 * MINUTE
const LISTED_FOR = 7 * DAY

async function sweep(): Promise<void> {
  const ended = { step: { in: ['done', 'failed'] } }
  await control().restorePart.deleteMany({ where: { restore: ended } })
  await control().restore.deleteMany({
    where: {
      OR: [
        { step: 'uploading', updatedAt: { lt: fromNow(-ABANDONED_AFTER) } },
        { ...ended, updatedAt: { lt: fromNow(-LISTED_FOR) } },
      ],
    },
  })
}

/** Runs the restores that have no process, queued or interrupted, and deletes uploads that are of no more use. */
export const runRestores: Job = {
  name: 'restores.run',
  schedule: '* * * * *',
  isSweep: true,
  async run() {
    await sweep()
    const restores = await control().restore.findMany({
      where: { step: { in: underWay } },
      orderBy: { createdAt: 'asc' },
      select: { id: true },
    })
    const isOutOfTime = timeLimit()
    for (const { id } of restores) {
      const lock = `restore:${id}`
      if (isOutOfTime()) return
      if (await isLocked(controlPool(), lock)) continue
      await asOwner(mainShard, async (sql) => {
        await lockSession(sql, lock)
        await runRestore(id)
      })
      await sweep()
    }
  },
}
