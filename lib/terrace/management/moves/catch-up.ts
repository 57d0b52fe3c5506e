import { SECOND } from '@/lib/terrace/foundation/core/time'
import { asOwner, quoteText, type Sql } from '@/lib/terrace/foundation/db/owner'
import type { Placed } from '@/lib/terrace/foundation/db/placement'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { openPlacement, writersLock } from '@/lib/terrace/tenancy/placements/placements'
import { withBriefLock } from '@/lib/terrace/tenancy/transfer/brief-lock'
import type { LiveCopy } from '@/lib/terrace/tenancy/transfer/live-copy'

/** Writes are stopped for a round only if the one before took no longer. They wait three seconds at most. */
const LONGEST_ROUND = 1.2 * SECOND
/** After this the server lets writes go on, even if the mover hangs. */
const LONGEST_FREEZE = 1.6 * SECOND
const MAX_SETBACKS = 4
/** Their keys are held in memory. */
const MOST_CHANGES = 2_000_000

type Round = { changes: number; time: number }

type Watcher = { onRound: (changes: number) => Promise<void>; onFreeze: () => Promise<void> }

const outrun = (changes: number): SetupError =>
  new SetupError(
    `Writes came faster than they could be copied: ${changes.toLocaleString('en')} changed rows were waiting. ` +
      'Try again at a quieter time, or pause the tenant first.',
  )

/** The last round was given up, and writes go on. */
class Setback extends Error {}

/** Runs under the writers' lock, which ends with this transaction. The placement stays frozen only if that commits. */
async function lastRound(sql: Sql, from: Placed, copy: LiveCopy, before: Round): Promise<void> {
  // Over a slow network even a round with nothing to do may take long.
  const limit = Math.ceil(Math.max(LONGEST_FREEZE, before.changes === 0 ? 3 * before.time : 0))
  await sql.query(`SET LOCAL idle_in_transaction_session_timeout = ${limit}`)
  if ((await copy.behind()) > 2 * before.changes + 1000) throw new Setback()
  await copy.catchUp()
  await openPlacement({ ...from, sql }, { frozen: true }).catch(() => {
    throw new Setback()
  })
}

/** Catches up in rounds for as long as they get smaller, and then once more while writes wait. Leaves the tenant frozen. */
export async function catchUpAndFreeze(
  from: Placed,
  copy: LiveCopy,
  { onRound, onFreeze }: Watcher,
): Promise<void> {
  let last: Round = { changes: 0, time: 0 }
  let setbacks = 0

  async function shrink(): Promise<void> {
    for (let before = Infinity; ; before = last.changes) {
      const changes = await copy.behind()
      if (changes > MOST_CHANGES || setbacks >= MAX_SETBACKS) throw outrun(changes)
      await onRound(changes)
      const start = performance.now()
      await copy.catchUp()
      last = { changes, time: performance.now() - start }
      if (changes > 0 && changes < 0.9 * before) continue
      if (changes === 0 || last.time <= LONGEST_ROUND) return onFreeze()
      setbacks++
    }
  }

  const key = `hashtextextended(${quoteText(writersLock(from.id))}, 0)`
  const writers = {
    name: 'the tenant',
    holders: `locktype = 'advisory' AND (classid::bigint << 32 | objid::bigint) = ${key}`,
    take: `SELECT pg_advisory_xact_lock(${key})`,
    beforeTry: shrink,
  }
  for (; ; setbacks++) {
    try {
      return await asOwner(from.placement.shard, (sql) =>
        withBriefLock(sql, writers, () => lastRound(sql, from, copy, last)),
      )
    } catch (error) {
      if (!(error instanceof Setback)) throw error
    }
  }
}
