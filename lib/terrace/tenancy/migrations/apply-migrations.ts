import { setTimeout as sleep } from 'node:timers/promises'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { isCitus } from '@/lib/terrace/foundation/db/citus'
import { whileLocked } from '@/lib/terrace/foundation/db/locks'
import {
  endWithClient,
  inTransaction,
  quoteName,
  type Sql,
  sqlState,
} from '@/lib/terrace/foundation/db/owner'
import { as, type Node, parseScript, type Statement } from '@/lib/terrace/foundation/db/sql/parser'
import { isSetupError, SetupError } from '@/lib/terrace/foundation/env/setup-error'
import {
  addStepToHistory,
  addToHistory,
  type Applied,
  pendingMigrations,
  readHistory,
  startHistory,
  stepsDone,
} from './history'
import { type MigrationStep, stepsOf } from './migration-steps'
import type { Migration } from './read-migrations'
import { runScript } from './run-script'
import { invalidIndexes } from './schema-objects'

/** How one kind of schema runs its migrations. */
export type Runner<M extends Migration = Migration> = {
  /** Whether a schema that is missing is made. */
  create?: boolean
  searchPath?: string
  /** A quicker way for a new schema. It applies what it can from that index on, and returns the next. */
  applyBatches?: (migrations: M[], from: number) => Promise<number>
  statementsOf?: (migration: M) => Statement[]
  /** Whether an index may be built or dropped in a transaction, though it says CONCURRENTLY. */
  mayBlock?: (node: Node) => boolean
  afterBegin?: () => Promise<void>
  run?: (statements: Statement[], migration: M) => Promise<void>
  /** Runs before each commit or, in a new schema that nobody can use yet, before the last. */
  secure?: () => Promise<void>
  /** Runs in each migration's last transaction. */
  finish?: (migration: M) => Promise<void>
  /** Surrounds each try of a step, from before it begins until it has committed or failed. */
  around?: (work: () => Promise<void>, step: MigrationStep, migration: M) => Promise<void>
  /** Runs if a new schema could not be finished. */
  abandon?: () => Promise<unknown>
}

/** Queries queue behind a statement that waits for a table, so it gives way and tries again. */
const LOCK_TIMEOUT = '1s'
const LOCK_TRIES = 8
const BUSY = ['55P03', '40P01']

export const FORGET_SESSION = 'DISCARD TEMP; RESET ALL'

export const localSettings = (searchPath: string): string =>
  `SET LOCAL search_path = ${searchPath}; SET LOCAL lock_timeout = '${LOCK_TIMEOUT}'`

/** Whether it may leave temporary tables or settings on its connection. */
export const leavesTraces = ({ sql }: Migration): boolean =>
  /\b(pg_)?temp(orary)?\b|set_config|^\s*set\s|;\s*set\s/im.test(sql)

/** Held by whatever changes a schema's structure. Those who rely on it staying the same share it. */
export const schemaLock = (schema: string): string => `schema:${schema}`

export const isBusy = (error: unknown): boolean => BUSY.includes(sqlState(error) ?? '')

async function retryWhileBusy(work: () => Promise<unknown>): Promise<void> {
  for (let tries = 1; ; tries++) {
    try {
      return void (await work())
    } catch (error) {
      if (tries === LOCK_TRIES || !isBusy(error)) throw error
      await sleep(tries * 400)
    }
  }
}

/** It holds up no query, and so may wait as long as it has to. */
async function runAlone(
  sql: Sql,
  schema: string,
  path: string,
  run: () => Promise<void>,
): Promise<void> {
  await sql.query(`SET search_path = ${path}`)
  try {
    for (const index of await invalidIndexes(sql, schema)) {
      await sql.query(`DROP INDEX CONCURRENTLY ${index}`)
    }
    await run()
  } finally {
    await sql.query('RESET search_path').catch(() => undefined)
  }
}

export const setsTransaction = ({ node }: Statement): boolean =>
  as('VariableSetStmt', node)?.name === 'TRANSACTION'

async function apply<M extends Migration>(
  sql: Sql,
  schema: string,
  migration: M,
  { history, isLast }: { history?: Applied[]; isLast: boolean },
  runner: Runner<M>,
): Promise<void> {
  const {
    searchPath = `${quoteName(schema)}, pg_temp`,
    statementsOf = (each) => parseScript(each.sql),
    run = (statements) =>
      runScript(
        sql,
        statements.map((each) => each.sql),
      ),
    around = (work) => work(),
  } = runner
  // Building concurrently waits for every open transaction in the database: in a new schema, for nothing.
  const mayBlock = (node: Node): boolean => !history || Boolean(runner.mayBlock?.(node))
  const steps = stepsOf(statementsOf(migration), { mayBlock, data: migration.data })

  async function commit(step: MigrationStep, index: number): Promise<void> {
    const isEnd = index === steps.length - 1
    await runScript(sql, [
      ...step.statements.filter(setsTransaction).map((each) => each.sql),
      localSettings(searchPath),
    ])
    await runner.afterBegin?.()
    await run(
      step.statements.filter((each) => !setsTransaction(each)),
      migration,
    )
    if (history || (isEnd && isLast)) await runner.secure?.()
    if (!isEnd) return addStepToHistory(sql, schema, migration, index, step)
    await runner.finish?.(migration)
    await addToHistory(sql, schema, migration)
  }

  const done = stepsDone(migration, steps, history)
  for (const [index, step] of steps.entries()) {
    if (index < done) continue
    const work = (): Promise<void> =>
      step.isAlone
        ? runAlone(sql, schema, searchPath, () => run(step.statements, migration))
        : inTransaction(sql, () => commit(step, index))
    await retryWhileBusy(() => around(work, step, migration))
  }
}

/** The detail names the row at fault. It may quote the data key, which nobody may see. */
export function describeFailure(error: unknown): string {
  const { detail } = error as { detail?: string }
  const shown = detail?.replace(/[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}/g, '…')
  return `${messageOf(error)}${shown ? `. ${shown}` : ''}`
}

/** The next schema on this connection must not find a migration's temporary tables or settings. */
async function forgetSession(sql: Sql): Promise<void> {
  await sql.query(FORGET_SESSION).catch(() => undefined)
  await endWithClient(sql)
}

/**
 * Brings one schema up to date, and returns the names that it applied. Each migration commits
 * together with its history row, unless it has a step that cannot run in a transaction. Then each
 * part commits with a note of its own, and a rerun goes on from there.
 */
export async function applyMigrations<M extends Migration>(
  sql: Sql,
  schema: string,
  migrations: M[],
  runner: Runner<M> = {},
): Promise<string[]> {
  // Asked first with no lock, which a move or an export of a pooled neighbour may hold for long.
  const before = await readHistory(sql, schema)
  if (before && pendingMigrations(migrations, before).length === 0) return []

  return whileLocked(sql, schemaLock(schema), async () => {
    const history = await readHistory(sql, schema)
    if (!history && runner.create === false)
      throw new SetupError(`The schema ${schema} is missing.`)
    const isNew = !history && (await startHistory(sql, schema))

    await isCitus(sql) // Asked now, since no query may come before a migration's SET TRANSACTION.
    const pending = pendingMigrations(migrations, history)
    for (let at = 0; at < pending.length; at++) {
      // Not the last one, with which the schema is secured.
      if (isNew) at = (await runner.applyBatches?.(pending.slice(0, -1), at)) ?? at
      const migration = pending[at] as M
      const isLast = migration === pending.at(-1)
      try {
        await apply(sql, schema, migration, { history, isLast }, runner)
      } catch (cause) {
        if (isNew) await runner.abandon?.().catch(() => undefined)
        if (isSetupError(cause)) throw cause
        throw new SetupError(`${migration.name}: ${describeFailure(cause)}`, { cause })
      } finally {
        if (leavesTraces(migration)) await forgetSession(sql)
      }
    }
    return pending.map(({ name }) => name)
  })
}
