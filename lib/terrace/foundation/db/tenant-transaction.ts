import type pg from 'pg'
import { Unavailable } from '@/lib/terrace/foundation/core/unavailable'
import { sqlState } from './owner'
import { type Placed, POOLED_SCHEMA } from './placement'
import { guardCalls } from './sql/guard-calls'
import { hideKey, hideKeyInError, tagOf } from './sql/hide-key'
import { as, parseScript } from './sql/parser'
import { dependsOnKeys, toPooledQuery } from './sql/pooled-query'
import { foldSearches } from './sql/search'
import { readShapes } from './sql/table-shapes'
import type { TenantConnection } from './tenant-connection'

/**
 * Prisma puts a schema before every table. It is given this one, which is taken out again on the
 * way to the server, so that `search_path` decides and one client serves every tenant.
 */
export const PLACEHOLDER = 'terrace_placeholder_schema'

/** Its values: tenant, schema, data key, writing, time-out. */
const ENTER = `SELECT terrace.enter($1, $2, $3, $4) AS state, set_config('statement_timeout', $5, true),
  current_setting('terrace.has_functions', true)::boolean AS "hasFunctions"`

// Whatever SQL can leave on a connection beyond its transaction. It travels with the COMMIT or
// ROLLBACK, and so costs no round trip.
const CLEAN_UP = 'RESET ALL; CLOSE ALL; DEALLOCATE ALL; UNLISTEN *; SELECT pg_advisory_unlock_all()'

const SET_LEVEL = 'SET TRANSACTION ISOLATION LEVEL '
const IN_FAILED_TRANSACTION = '25P02'
const NOT_SERIALIZABLE = '40001'

const NOTHING: pg.QueryResult = { command: '', oid: 0, rowCount: 0, fields: [], rows: [] }

type Query = pg.QueryConfig<unknown[]>
type Entry = { state: string; hasFunctions: boolean }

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
 * One tenant's transaction, which Prisma takes for a connection. It makes as few round trips as
 * can be: a writer's BEGIN travels with ENTER, and a reader's with its first query too.
 */
export class TenantTransaction {
  /**
   * Set once the work has succeeded. After savepoints that overlap, Prisma miscounts its levels: it
   * may take the end of one for the COMMIT, or never roll back.
   */
  mayCommit = false

  readonly #key: string
  /** What the unit's rows have in `data_key`. */
  readonly #mark: string
  readonly #isPooled: boolean
  #level?: string
  #entered?: Promise<void>
  #ended?: Promise<unknown>
  #hasFunctions?: boolean
  #failure?: unknown

  constructor(
    private readonly connection: TenantConnection,
    private readonly tenant: Placed,
    private readonly isWriting: boolean,
  ) {
    this.#key = tenant.placement.dataKey()
    this.#isPooled = tenant.placement.schema === POOLED_SCHEMA
    this.#mark = this.#isPooled ? tagOf(this.#key) : this.#key
  }

  async query(query: Query): Promise<pg.QueryResult> {
    const { text } = query
    this.#checkOpen()
    if (text.startsWith('ROLLBACK TO ')) this.mayCommit = false
    if (text === 'ROLLBACK' || (text === 'COMMIT' && this.mayCommit)) await this.#end(text)
    else if (this.#entered) return this.#run(query)
    else if (text.startsWith(SET_LEVEL)) this.#level = text.slice(SET_LEVEL.length)
    else if (text !== 'BEGIN') throw new Error('Tenant data can be reached only inside withTenant')
    return NOTHING
  }

  enter(timeout: number): Promise<void> | undefined {
    this.#checkOpen()
    const { connection, isWriting, tenant } = this
    const { stream } = connection.connection
    stream.cork()
    setImmediate(() => stream.uncork())

    // A reader keeps the snapshot in which it saw its placement, so a move cannot empty it.
    const least = isWriting ? 'READ COMMITTED' : 'REPEATABLE READ'
    const level = !this.#level || this.#level.startsWith('READ') ? least : this.#level
    const values = [tenant.id, tenant.placement.schema, this.#key, isWriting, timeout]
    this.#entered = Promise.all([
      // Behind a pooler, the connection may come from a client that did not clean up.
      connection.query(`BEGIN ISOLATION LEVEL ${level}; RESET ALL`),
      connection.query<Entry>(ENTER, values),
    ]).then(
      ([, { rows }]) => {
        this.#hasFunctions = rows[0]?.hasFunctions
        if (rows[0]?.state !== 'open') throw new Fenced(rows[0]?.state)
      },
      (error: unknown) => {
        hideKeyInError(error, this.#key)
        // A move has changed the placement since this writer's snapshot.
        throw sqlState(error) === NOT_SERIALIZABLE ? new Fenced('frozen') : error
      },
    )
    if (isWriting) return this.#entered
    this.#entered.catch(() => undefined) // Every later statement reports it.
  }

  /** Waits until the connection may serve another tenant, which a reader's caller need not. */
  async close(): Promise<void> {
    this.#ended ??= this.#entered ? this.#sendEnd('ROLLBACK') : Promise.resolve()
    await this.#ended
  }

  /** Prisma checks this once for a query, which may be several statements. */
  #checkOpen(): void {
    if (this.#ended) throw new Error("The unit of work's transaction has ended")
  }

  async #run(query: Query): Promise<pg.QueryResult> {
    if (endsTransaction(query.text))
      throw new Error('Raw SQL cannot end a unit of work. Use $transaction.')
    const { connection } = this
    try {
      let text = guardCalls(query.text.replaceAll(`"${PLACEHOLDER}".`, ''))
      connection.noteTables(this.tenant.placement.schema, text)
      text = foldSearches(text, query.values)
      if (this.#isPooled && dependsOnKeys(text)) {
        const shapes = (connection.shapes ??= await readShapes(connection))
        this.#checkOpen()
        text = toPooledQuery(text, shapes)
      }
      const [, result] = await Promise.all([
        this.#entered,
        connection.query<unknown[]>({ ...query, text }),
      ])
      // Prisma itself asks for the key by name, to join models that declare it.
      if (result.fields && !/\bdata_key\b/.test(query.text)) hideKey(result, this.#mark)
      return result
    } catch (error) {
      connection.shapes = undefined // A migration may have caused it.
      hideKeyInError(error, this.#key)
      this.#failure = error
      await this.#entered
      throw error
    }
  }

  async #end(wish: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    const ending = this.#sendEnd(wish)
    this.#ended = ending.catch(() => undefined)
    await this.#entered?.catch(() => ending) // A refusal is for the caller to hear.
    // Nothing that a COMMIT could say would change what has been read.
    const isSettled = !this.isWriting && !this.#failure && this.#level !== 'SERIALIZABLE'
    if (!isSettled) await ending
  }

  async #sendEnd(wish: 'COMMIT' | 'ROLLBACK'): Promise<void> {
    const { connection } = this
    const refusal = await this.#entered?.catch((error: Error) => error)
    // A function's cached plans have passed the gate, and would serve the next tenant too.
    const cleanUp = this.#hasFunctions ? `${CLEAN_UP}; DISCARD PLANS` : CLEAN_UP
    const rollBack = (): Promise<unknown> =>
      connection.query(`ROLLBACK; ${cleanUp}`).catch(() => connection.close())

    if (wish === 'ROLLBACK') return void (await rollBack())
    try {
      if (refusal) throw refusal
      // Before the COMMIT, because one that fails skips what follows it, and a pooler then hands
      // the connection on. Deferred triggers run first, since they would cache plans again.
      await connection.query(`SET CONSTRAINTS ALL IMMEDIATE; ${cleanUp}; COMMIT`)
    } catch (error) {
      await rollBack()
      hideKeyInError(error, this.#key)
      throw sqlState(error) === IN_FAILED_TRANSACTION ? swallowed(this.#failure) : error
    }
  }
}
