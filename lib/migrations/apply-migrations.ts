import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '@/lib/core/message-of'
import { whileLocked } from '@/lib/db/locks'
import { inTransaction, quoteName, type Sql, sqlState } from '@/lib/db/owner'
import { SetupError } from '@/lib/env/setup-error'
import { runKeepingCasts } from './enum-casts'
import {
  addStepToHistory,
  addToHistory,
  type Applied,
  pendingMigrations,
  readHistory,
  startHistory,
  stepsDone,
} from './history'
import { stepsOf } from './migration-steps'
import type { Migration } from './read-migrations'
import { invalidIndexes } from './schema-objects'

type Options = {
  /** Whether a schema that is missing is made. */
  create?: boolean
  /** Runs in each migration's last transaction. */
  finish?: (migration: Migration) => Promise<void>
}

/** Queries queue behind a statement that waits for a table, so it gives way and tries again. */
const LOCK_TIMEOUT = '1s'
const LOCK_TRIES = 8
const BUSY = ['55P03', '40P01']

/** Held by whatever changes a schema's structure. Those who rely on it staying the same share it. */
export const schemaLock = (schema: string): string => `schema:${schema}`

async function retryWhileBusy(work: () => Promise<unknown>): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return void (await work())
    } catch (error) {
      if (tries === LOCK_TRIES || !BUSY.includes(sqlState(error) ?? '')) throw error
      await sleep(tries * 400)
    }
  }
}

/** It holds up no query, and so may wait as long as it has to. */
async function runAlone(sql: Sql, schema: string, statement: string): Promise<void> {
  await sql.query(`SET search_path = ${quoteName(schema)}, pg_temp`)
  try {
    for (const index of await invalidIndexes(sql, schema)) {
      await sql.query(`DROP INDEX CONCURRENTLY ${index}`)
    }
    await sql.query(statement)
  } finally {
    await sql.query('RESET search_path').catch(() => undefined)
  }
}

async function apply(
  sql: Sql,
  schema: string,
  migration: Migration,
  history: Applied[] | undefined,
  finish: Options['finish'],
): Promise<void> {
  const steps = stepsOf(migration, { isEmpty: !history })
  const done = stepsDone(migration, steps, history)

  for (const [index, step] of steps.entries()) {
    if (index < done) continue
    if (step.isAlone) {
      await retryWhileBusy(() => runAlone(sql, schema, step.sql))
      continue
    }
    await retryWhileBusy(() =>
      inTransaction(sql, async () => {
        await runKeepingCasts(
          sql,
          schema,
          `SET LOCAL search_path = ${quoteName(schema)}, pg_temp; SET LOCAL lock_timeout = '${LOCK_TIMEOUT}';
          ${step.sql}`,
        )
        if (index < steps.length - 1) return addStepToHistory(sql, schema, migration, index, step)
        await finish?.(migration)
        await addToHistory(sql, schema, migration)
      }),
    )
  }
}

/**
 * Brings one schema up to date, and returns the names that it applied. Each migration commits
 * together with its history row, unless it has a step that cannot run in a transaction. Then each
 * part commits with a note of its own, and a rerun goes on from there.
 */
export async function applyMigrations(
  sql: Sql,
  schema: string,
  migrations: Migration[],
  { create = true, finish }: Options = {},
): Promise<string[]> {
  // Asked first with no lock, which a move or an export of a pooled neighbour may hold for long.
  const before = await readHistory(sql, schema)
  if (before && pendingMigrations(migrations, before).length === 0) return []

  return whileLocked(sql, schemaLock(schema), async () => {
    const history = await readHistory(sql, schema)
    if (!history && !create) throw new SetupError(`The schema ${schema} is missing.`)
    if (!history) await startHistory(sql, schema)

    const pending = pendingMigrations(migrations, history)
    for (const migration of pending) {
      await apply(sql, schema, migration, history, finish).catch((cause: unknown) => {
        // The detail names the row at fault. It may quote the data key, which nobody may see.
        const detail = (cause as { detail?: string }).detail?.replace(
          /[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g,
          '…',
        )
        throw new SetupError(
          `${migration.name}: ${messageOf(cause)}${detail ? `. ${detail}` : ''}`,
          { cause },
        )
      })
    }
    return pending.map(({ name }) => name)
  })
}
