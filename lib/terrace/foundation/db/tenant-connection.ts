import { log } from '@/lib/terrace/foundation/core/log'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { DatabaseClient } from './database-client'
import type { Shapes } from './sql/table-shapes'

// A backend loads a table's catalog entries on first use, which costs as much as a small query,
// and never gives that memory back.

/** Each takes about 30 kB. */
const MAX_TABLES = 3000
/** For the tables that no statement names, as those of triggers. */
const MAX_UNITS = 20_000
const IDLE = 30 * SECOND

const TABLE = /\b(?:FROM|JOIN|INTO|UPDATE)\s+"?(\w+)/gi

/** Who has a connection. `done` settles when they give it back. */
export type Holder = { schema: string; isSlow: boolean; done: Promise<unknown> }

/** A connection of the restricted login, which knows what its backend has loaded. */
export class TenantConnection extends DatabaseClient {
  holder?: Holder
  /** Of the pooled schema. */
  shapes?: Shapes
  tableCount = 0
  isClosed = false

  readonly #tables = new Map<string, Set<string>>()
  readonly #idle = setTimeout(() => this.holder ?? void this.close(), IDLE).unref()
  #units = 0

  constructor(
    readonly shard: string,
    url: URL,
    private readonly isDirect: boolean,
  ) {
    super({ connectionString: url.href, pipeline: true })
    this.on('error', (err) => {
      if (!this.holder && !this.isClosed)
        log().warn({ err }, 'An idle database connection was lost')
      void this.close()
    })
  }

  async open(): Promise<void> {
    try {
      await this.connect()
    } catch (error) {
      void this.close()
      throw error
    }
  }

  /** Behind a pooler, the next transaction may have any backend. */
  isWarmFor(schema: string): boolean {
    return this.isDirect && this.#tables.has(schema)
  }

  noteTables(schema: string, sql: string): void {
    const known = this.#tables.get(schema) ?? new Set()
    const before = known.size
    for (const [, table = ''] of sql.matchAll(TABLE)) known.add(table)
    this.#tables.set(schema, known)
    this.tableCount += known.size - before
  }

  release(): void {
    this.holder = undefined
    const isSpent = ++this.#units >= MAX_UNITS || this.tableCount >= MAX_TABLES
    if (isSpent || this.getTransactionStatus() !== 'I') void this.close()
    else this.#idle.refresh()
  }

  close(): Promise<void> {
    this.isClosed = true
    clearTimeout(this.#idle)
    return this.end()
  }
}
