import pg from 'pg'
import { Unavailable } from '@/lib/terrace/foundation/core/unavailable'
import { DatabaseClient } from './database-client'
import { sqlState } from './owner'
import { POOLED_SCHEMA } from './placement'
import { guardCalls } from './sql/guard-calls'
import { hideKey, hideKeyInError, tagOf } from './sql/hide-key'
import { as, parseScript } from './sql/parser'
import { dependsOnKeys, toPooledQuery } from './sql/pooled-query'
import { foldSearches } from './sql/search'
import { readShapes, type Shapes } from './sql/table-shapes'

/**
 * Prisma puts a schema before every table. It is given this one, which is taken out again on the
 * way to the server, so that `search_path` decides and one client serves every tenant.
 */
export const PLACEHOLDER = 'terrace_placeholder_schema'

/** The first statement of every unit. Its values: tenant, schema, data key, writing, time-out. */
export const ENTER = `SELECT terrace.enter($1, $2, $3, $4) AS state, set_config('statement_timeout', $5, true),
  current_setting('terrace.has_functions', true)::boolean AS "hasFunctions"`

// Whatever SQL can leave on a connection beyond its transaction. It travels with the COMMIT or
// ROLLBACK, and so costs no round trip.
const CLEAN_UP = 'RESET ALL; CLOSE ALL; DEALLOCATE ALL; UNLISTEN *; SELECT pg_advisory_unlock_all()'

const SET_LEVEL = 'SET TRANSACTION ISOLATION LEVEL '
const IN_FAILED_TRANSACTION = '25P02'
const NOT_SERIALIZABLE = '40001'

const NOTHING: pg.QueryResult = { command: '', oid: 0, rowCount: 0, fields: [], rows: [] }

type Query = pg.QueryConfig<unknown[]>
type Unit = {
  /** Prisma's `SET TRANSACTION`, if it was asked for a level. */
  isolation?: string
  entered?: Promise<void>
  key: string
  /** What the unit's rows have in `data_key`. */
  mark: string
  isPooled?: boolean
  hasFunctions?: boolean
  failure?: unknown
}

/** The work has caught a failure, and gone on as if nothing were lost. */
const swallowed = (cause: unknown): Error =>
  new Error('A statement failed, so the unit of work was rolled back', { cause })

/** What followed would run with no fence, and leave its settings to the next tenant. */
function endsTransaction(text: string): boolean {
  if (/^\s*(select|insert|update|delete|with|savepoint|release)\b[^;]*(;\s*)?$/i.test(text))
    return false
  if (!/\b(commit|end|rollback|abort|prepare)\b/i.test(text)) return false
  return parseScript(text).some(({ node }) =>
    /_(COMMIT|ROLLBACK|PREPARE)$/.test(as('TransactionStmt', node)?.kind ?? ''),
  )
}

/** The shard has refused a unit: its placement is `frozen` or `missing`. */
export class Fenced extends Unavailable {
  constructor(readonly state?: string) {
    super(`The tenant's placement is ${state}`)
  }
}

/**
 * What Prisma talks to on a shard. It opens and ends each unit of work in as few round trips as
 * can be: a writer's BEGIN travels with ENTER, and a reader's with its first query too.
 */
export class TenantConnection extends DatabaseClient {
  #unit?: Unit
  /** Of the pooled schema. They are read again after any failure, which a migration may have caused. */
  #shapes?: Shapes

  constructor(config?: pg.ClientConfig) {
    super({ ...config, pipeline: true })
  }

  // @ts-expect-error -- Of all the forms that `pg` takes, Prisma uses only this one.
  override async query(query: Query): Promise<pg.QueryResult> {
    const unit = this.#unit
    const { text } = query
    if (text === 'COMMIT' || text === 'ROLLBACK') await this.#end(text)
    else if (unit?.entered) return this.#run(unit, query)
    else if (!unit && text === 'BEGIN') this.#unit = { key: '', mark: '' }
    else if (unit && text.startsWith(SET_LEVEL)) unit.isolation = text.slice(SET_LEVEL.length)
    else if (unit && text === ENTER) await this.#enter(unit, query)
    else throw new Error('Tenant data can be reached only inside withTenant')
    return NOTHING
  }

  #enter(unit: Unit, { text, values = [] }: Query): Promise<void> | undefined {
    const [, schema, key, isWriting] = values as [string, string, string, boolean]
    const isPooled = schema === POOLED_SCHEMA
    Object.assign(unit, { key, isPooled, mark: isPooled ? tagOf(key) : key })
    const { stream } = this.connection
    stream.cork()
    setImmediate(() => stream.uncork())

    // A reader keeps the snapshot in which it saw its placement, so a move cannot empty it.
    const least = isWriting ? 'READ COMMITTED' : 'REPEATABLE READ'
    const level = !unit.isolation || unit.isolation.startsWith('READ') ? least : unit.isolation
    unit.entered = Promise.all([
      // Behind a pooler, the connection may come from a client that did not clean up.
      super.query(`BEGIN ISOLATION LEVEL ${level}; RESET ALL`),
      super.query<{ state: string; hasFunctions: boolean }>(text, values),
    ]).then(
      ([, { rows }]) => {
        unit.hasFunctions = rows[0]?.hasFunctions
        if (rows[0]?.state !== 'open') throw new Fenced(rows[0]?.state)
      },
      (error: unknown) => {
        // A move has changed the placement since this writer's snapshot.
        throw sqlState(error) === NOT_SERIALIZABLE ? new Fenced('frozen') : error
      },
    )
    if (isWriting) return unit.entered
    unit.entered.catch(() => undefined) // Every later statement reports it.
  }

  async #run(unit: Unit, query: Query): Promise<pg.QueryResult> {
    if (endsTransaction(query.text))
      throw new Error('Raw SQL cannot end a unit of work. Use $transaction.')
    try {
      let text = guardCalls(query.text.replaceAll(`"${PLACEHOLDER}".`, ''))
      text = foldSearches(text, query.values)
      if (unit.isPooled && dependsOnKeys(text)) {
        this.#shapes ??= await readShapes({ query: (sql) => super.query(sql) })
        text = toPooledQuery(text, this.#shapes)
      }
      const [, result] = await Promise.all([
        unit.entered,
        super.query<unknown[]>({ ...query, text }),
      ])
      // Prisma itself asks for the key by name, to join models that declare it.
      if (result.fields && !/\bdata_key\b/.test(query.text)) hideKey(result, unit.mark)
      return result
    } catch (error) {
      this.#shapes = undefined
      hideKeyInError(error, unit.key)
      await unit.entered
      unit.failure = error
      throw error
    }
  }

  async #end(wish: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    const unit = this.#unit
    this.#unit = undefined
    const refusal = await unit?.entered?.catch((error: Error) => error)
    // A function's cached plans have passed the gate, and would serve the next tenant too.
    const cleanUp = unit?.hasFunctions ? `${CLEAN_UP}; DISCARD PLANS` : CLEAN_UP
    const rollBack = (): Promise<unknown> =>
      super.query(`ROLLBACK; ${cleanUp}`).catch(() => this.end())

    if (wish === 'ROLLBACK') return void (await rollBack())
    try {
      if (refusal) throw refusal
      // Before the COMMIT, because one that fails skips what follows it, and a pooler then hands
      // the connection on. Deferred triggers run first, since they would cache plans again.
      await super.query(`SET CONSTRAINTS ALL IMMEDIATE; ${cleanUp}; COMMIT`)
    } catch (error) {
      await rollBack()
      if (unit?.key) hideKeyInError(error, unit.key)
      throw sqlState(error) === IN_FAILED_TRANSACTION ? swallowed(unit?.failure) : error
    }
  }
}
