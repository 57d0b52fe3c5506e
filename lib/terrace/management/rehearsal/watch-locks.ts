// The locks that a migration holds on tables, as a second connection sees them in pg_locks.
import { setTimeout as sleep } from 'node:timers/promises'
import { inTransaction, type Sql } from '@/lib/terrace/foundation/db/owner'
import { HISTORY } from '@/lib/terrace/tenancy/migrations/history'
import { BLOCKS, type HeldLock, type Mode, strongest } from './held-lock'

export type LockLog = {
  /** Surrounds a step, at whose end its locks are given up. */
  step: (work: () => Promise<void>, isAlone: boolean) => Promise<void>
  /** Surrounds a statement. A lock counts from the start of the one that took it. */
  statement: (work: () => Promise<unknown>) => Promise<void>
  read: () => HeldLock[]
}

type Table = { oid: number; name: string; path: string; canLock: boolean }
type Seen = { oid: number; mode: Mode; granted: boolean }

async function readTables(sql: Sql, schemas: string[]): Promise<Table[]> {
  const { rows } = await sql.query<Table>(
    `SELECT c.oid, relname AS name, c.oid::regclass::text AS path, relkind IN ('r', 'p') AS "canLock"
     FROM pg_class c JOIN pg_namespace n ON n.oid = relnamespace
     WHERE nspname = ANY ($1) AND relkind IN ('r', 'p', 'v', 'm')`,
    [schemas],
  )
  return rows
}

/** Watches the tables that these schemas have now. Nobody can be waiting for one that is made later. */
export async function watchLocks(observer: Sql, watched: Sql, schemas: string[]): Promise<LockLog> {
  const { rows } = await watched.query<{ pid: number }>('SELECT pg_backend_pid() AS pid')
  const tables = (await readTables(observer, schemas)).filter(({ name }) => name !== HISTORY)
  const released: HeldLock[] = []
  const held = new Map<string, Seen & { since: number }>()
  let isInTransaction = true

  /** Returns whether the migration is waiting for a lock. */
  async function look(since: number): Promise<boolean> {
    const { rows: locks } = await observer.query<Seen>(
      'SELECT relation AS oid, mode, granted FROM pg_locks WHERE pid = $1 AND mode = ANY ($2)',
      [rows[0]?.pid, Object.keys(BLOCKS)],
    )
    for (const lock of locks) {
      const key = `${lock.oid} ${lock.mode}`
      if (!held.has(key)) held.set(key, { ...lock, since })
    }
    return locks.some(({ granted }) => !granted)
  }

  async function statement(work: () => Promise<unknown>): Promise<void> {
    const since = performance.now()
    let running = Promise.resolve<unknown>(undefined)
    const start = (): void => void (running = work()).catch(() => undefined)
    const endsWithin = (ms: number): Promise<boolean> =>
      Promise.race([Promise.allSettled([running]).then(() => true), sleep(ms, false)])

    if (isInTransaction) start()
    else {
      // Its lock could come and go unseen, so it is made to queue until it has been.
      const paths = (await readTables(observer, schemas)).flatMap(({ path, canLock }) =>
        canLock ? path : [],
      )
      await inTransaction(observer, async () => {
        await observer.query(`LOCK ${paths.join(', ')} IN SHARE UPDATE EXCLUSIVE MODE`)
        start()
        while (!(await look(since)) && !(await endsWithin(1)));
      })
    }
    // Also while it runs, because a statement that fails gives up its locks at once.
    while (!(await endsWithin(50))) await look(since)
    await running
    await look(since)
  }

  async function step(work: () => Promise<void>, isAlone: boolean): Promise<void> {
    isInTransaction = !isAlone
    await work().finally(() => {
      const end = performance.now()
      for (const { oid, mode, since } of held.values()) {
        const table = tables.find((each) => each.oid === oid)?.name
        if (table) released.push({ table, mode, blocks: BLOCKS[mode], ms: Math.ceil(end - since) })
      }
      held.clear()
    })
  }

  return { step, statement, read: () => strongest(released) }
}
