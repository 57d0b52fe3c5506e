import { setTimeout as sleep } from 'node:timers/promises'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { isLocked, lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, mainShard, type Sql } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { moveLock } from '@/lib/terrace/management/moves/move'

/** Rejects once the connection fails or falls silent, or `signal` aborts. */
async function heartbeat(sql: Sql, signal: AbortSignal): Promise<never> {
  const ping = { text: 'SELECT', query_timeout: 10 * SECOND }
  for (;;) {
    await sleep(SECOND / 2, undefined, { signal })
    await sql.query(ping)
  }
}

/**
 * Holds the move lock, for work that may last hours. The signal aborts when `work` is done, or
 * before that if the lock is lost, and then `work` must stop.
 */
export function holdTenant<T>(
  tenantId: string,
  onWait: () => void,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  return asOwner(mainShard, async (sql) => {
    if (await isLocked(sql, moveLock(tenantId))) onWait()
    await lockSession(sql, moveLock(tenantId))

    const held = new AbortController()
    const lost = 'The session was ended, because the connection that held off moves was lost.'
    heartbeat(sql, held.signal).catch(() => held.abort(new SetupError(lost)))
    try {
      const result = await work(held.signal)
      held.signal.throwIfAborted()
      return result
    } finally {
      held.abort()
    }
  })
}
