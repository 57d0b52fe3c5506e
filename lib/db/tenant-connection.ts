import pg from 'pg'
import { Unavailable } from '@/lib/core/unavailable'

/**
 * Prisma puts a schema before every table. It is given this one, which is taken out again on the
 * way to the server, so that `search_path` decides and one client serves every tenant.
 */
export const PLACEHOLDER = 'terrace_placeholder_schema'

/** The first statement of every unit. Its values: tenant, schema, data key, writing, time-out. */
export const ENTER =
  "SELECT terrace.enter($1, $2, $3, $4) AS state, set_config('statement_timeout', $5, true)"

// Whatever SQL can leave on a connection beyond its transaction. It travels with the COMMIT or
// ROLLBACK, and so costs no round trip.
const CLEAN_UP = 'RESET ALL; CLOSE ALL; DEALLOCATE ALL; UNLISTEN *; SELECT pg_advisory_unlock_all()'

const NOTHING: pg.QueryResult = { command: '', oid: 0, rowCount: 0, fields: [], rows: [] }

type Query = pg.QueryConfig<unknown[]>
type Unit = { entered?: Promise<void>; failure?: unknown }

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
export class TenantConnection extends pg.Client {
  #unit?: Unit

  constructor(config?: pg.ClientConfig) {
    super({ ...config, pipeline: true })
  }

  // @ts-expect-error -- Of all the forms that `pg` takes, Prisma uses only this one.
  override async query(query: Query): Promise<pg.QueryResult> {
    const unit = this.#unit
    if (query.text === 'COMMIT' || query.text === 'ROLLBACK') return this.#end(query.text)
    if (!unit && query.text === 'BEGIN') this.#unit = {}
    else if (unit && !unit.entered && query.text === ENTER) await this.#enter(unit, query)
    else if (unit?.entered) return this.#run(unit, query)
    else throw new Error('Tenant data can be reached only inside withTenant')
    return NOTHING
  }

  #enter(unit: Unit, { text, values = [] }: Query): Promise<void> | undefined {
    const isWriting = values[3] === true
    const { stream } = this.connection
    stream.cork()
    setImmediate(() => stream.uncork())

    unit.entered = Promise.all([
      // A reader keeps the snapshot in which it saw its placement, so a move cannot empty it.
      // A writer needs a fresh one after the lock.
      super.query(`BEGIN ISOLATION LEVEL ${isWriting ? 'READ COMMITTED' : 'REPEATABLE READ'}`),
      super.query<{ state: string }>(text, values),
    ]).then(([, { rows }]) => {
      if (rows[0]?.state !== 'open') throw new Fenced(rows[0]?.state)
    })
    if (isWriting) return unit.entered
    unit.entered.catch(() => undefined) // Every later statement reports it.
  }

  async #run(unit: Unit, query: Query): Promise<pg.QueryResult> {
    const text = query.text.replaceAll(`"${PLACEHOLDER}".`, '')
    try {
      const [, result] = await Promise.all([unit.entered, super.query({ ...query, text })])
      return result
    } catch (error) {
      await unit.entered
      unit.failure = error
      throw error
    }
  }

  async #end(wish: 'COMMIT' | 'ROLLBACK'): Promise<pg.QueryResult> {
    const { entered, failure } = this.#unit ?? {}
    this.#unit = undefined
    const [outcome] = (await super.query(`${wish}; ${CLEAN_UP}`)) as unknown as pg.QueryResult[]
    if (wish === 'ROLLBACK') return NOTHING

    await entered
    // After a failure that the work has caught, PostgreSQL answers a COMMIT with a silent rollback.
    if (outcome?.command !== 'COMMIT') {
      throw new Error('A statement failed, so the unit of work was rolled back', { cause: failure })
    }
    return NOTHING
  }
}
