import { setTimeout as sleep } from 'node:timers/promises'
import { log } from '@/lib/terrace/foundation/core/log'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import type { Sql } from './owner'

// Advisory locks, by name.

type Executor = { $executeRaw: (query: TemplateStringsArray, ...values: unknown[]) => unknown }

/** Logs a wait that is long enough to notice. Only the start of a name is safe to log. */
async function loggingWait(name: string, wait: () => unknown): Promise<void> {
  let seconds = 0
  const timer = setInterval(() => {
    if (++seconds % 30 === 1)
      log().warn(
        { lock: name.split(':')[0], seconds },
        'Waiting for a lock that another connection holds',
      )
  }, SECOND)
  try {
    await wait()
  } finally {
    clearInterval(timer)
  }
}

/** Waits for the lock, and holds it until the Prisma transaction ends. */
export async function lock(db: Executor, name: string): Promise<void> {
  await loggingWait(
    name,
    () => db.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${name}, 0))`,
  )
}

/** Waits for the lock, and holds it until the connection's transaction ends. */
export async function lockTransaction(sql: Sql, name: string): Promise<void> {
  await loggingWait(name, () =>
    sql.query('SELECT pg_advisory_xact_lock(hashtextextended($1, 0))', [name]),
  )
}

/**
 * Waits for the lock, and holds it until it is released or the connection ends. It asks again and
 * again, because a waiting statement has a snapshot, which CREATE INDEX CONCURRENTLY waits for.
 */
export async function lockSession(
  sql: Sql,
  name: string,
  { shared = false, signal }: { shared?: boolean; signal?: AbortSignal } = {},
): Promise<void> {
  const query = `SELECT WHERE pg_try_advisory_lock${shared ? '_shared' : ''}(hashtextextended($1, 0))`
  await loggingWait(name, async () => {
    for (let pause = 5; !(await sql.query(query, [name])).rowCount; pause *= 2)
      await sleep(Math.min(pause, 200), undefined, { signal })
  })
}

export async function whileLocked<T>(sql: Sql, name: string, work: () => Promise<T>): Promise<T> {
  await lockSession(sql, name)
  try {
    return await work()
  } finally {
    // If this fails the connection is gone, and the lock with it.
    await sql
      .query('SELECT pg_advisory_unlock(hashtextextended($1, 0))', [name])
      .catch(() => undefined)
  }
}

/** Whether some live session holds the lock. */
export async function isLocked(sql: Pick<Sql, 'query'>, name: string): Promise<boolean> {
  const { rows } = await sql.query<{ free: boolean }>(
    'SELECT pg_try_advisory_xact_lock_shared(hashtextextended($1, 0)) AS free',
    [name],
  )
  return !rows[0]?.free
}
