import { setTimeout as sleep } from 'node:timers/promises'
import { inTransaction, type Sql } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { isBusy } from '@/lib/terrace/tenancy/migrations/apply-migrations'

/** About a minute in all. The longest wait is below `deadlock_timeout`, so nobody else is its victim. */
const [TRIES, LONGEST_WAIT] = [300, 900]

export type BriefLock = {
  /** What is locked, for the error. */
  name: string
  /** The condition on `pg_locks` that finds those in its way. */
  holders: string
  /** What may wait for long, because nobody queues behind it. */
  first?: string
  /** The statement that takes it. */
  take: string
  beforeTry?: () => Promise<void>
}

async function isHeldFor(sql: Sql, holders: string, milliseconds: number): Promise<boolean> {
  const { rows } = await sql.query(
    `SELECT FROM pg_locks JOIN pg_stat_activity USING (pid)
     WHERE granted AND datname = current_database() AND ${holders}
       AND xact_start < clock_timestamp() - $1 * interval '1 ms'`,
    [milliseconds],
  )
  return rows.length > 0
}

/**
 * Runs `work` in a transaction that holds a lock. Requests queue behind whoever waits for one, so
 * this waits only briefly, a little longer each time, and not at all behind a long transaction.
 */
export async function withBriefLock(
  sql: Sql,
  { name, holders, first = '', take, beforeTry }: BriefLock,
  work?: () => Promise<void>,
): Promise<void> {
  for (let tries = 0; tries < TRIES; tries++) {
    const wait = Math.round(Math.min(100 * 1.2 ** tries, LONGEST_WAIT))
    await beforeTry?.()
    try {
      if (!(await isHeldFor(sql, holders, wait)))
        return await inTransaction(sql, async () => {
          await sql.query(
            `SET LOCAL lock_timeout = '5s'; ${first}; SET LOCAL lock_timeout = ${wait}; ${take}`,
          )
          await work?.()
        })
    } catch (error) {
      if (!isBusy(error)) throw error
    }
    await sleep(200)
  }
  throw new SetupError(
    `Long transactions kept ${name} busy for over a minute. Try again when they have ended.`,
  )
}
