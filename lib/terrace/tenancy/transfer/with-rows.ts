import { isDistributed } from '@/lib/terrace/foundation/db/citus'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import {
  asOwner,
  inTransaction,
  quoteName,
  type Sql,
  withConnection,
} from '@/lib/terrace/foundation/db/owner'
import {
  type Placed,
  type Placement,
  placeOf,
  SHARD_SCHEMA,
} from '@/lib/terrace/foundation/db/placement'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { schemaLock } from '@/lib/terrace/tenancy/migrations/apply-migrations'
import { readHistory } from '@/lib/terrace/tenancy/migrations/history'
import type { Migration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { readTables, type Table } from './tables'

/** Makes the text of a value the same on every server, and in `note_change`, which has these too. */
export const SETTINGS = {
  TimeZone: 'UTC',
  DateStyle: 'ISO, YMD',
  IntervalStyle: 'postgres',
  extra_float_digits: '3',
  bytea_output: 'hex',
  lc_monetary: 'C',
  statement_timeout: '0',
  idle_in_transaction_session_timeout: '0',
}

/** A checksum of every row must not take the cores that requests need. */
const COPYING = { 'app.copying': 'on', max_parallel_workers_per_gather: '0' }

/** One tenant's rows in one schema, for as long as a transaction lasts. */
export type Rows = { sql: Sql; schema: string; tables: Table[]; distributed: boolean }

async function deferConstraints(
  { sql, distributed, tables: [table] }: Rows,
  defer: boolean,
): Promise<void> {
  // Naming a table has Citus run the query on the worker that holds the schema.
  const onWorker =
    distributed && table
      ? `, count(*) FROM (SELECT FROM ${quoteName(table.name)} LIMIT 0) nothing`
      : ''
  await sql.query(`SELECT ${SHARD_SCHEMA}.defer_constraints($1)${onWorker}`, [defer])
}

/** Before the commit, whose failure on a worker Citus reports without the reason. */
export const checkKeys = (rows: Rows): Promise<void> => deferConstraints(rows, false)

/** Runs `work` in a transaction. A reader's has one snapshot. */
export type Transact = <T>(work: (rows: Rows) => Promise<T>) => Promise<T>

/**
 * A connection for long transactions as the restricted login, which sees no other tenant's rows.
 * They pass no fence and fire no trigger. Meanwhile the schema cannot be migrated.
 */
export async function connectToRows<T>(
  { shard, schema, dataKey }: Placement,
  mode: 'read' | 'write',
  use: (transact: Transact) => Promise<T>,
): Promise<T> {
  return withConnection((await tenantLogin(shard)).url, async (sql) => {
    await lockSession(sql, schemaLock(schema), { shared: true })
    // A writer that was killed may still be committing.
    if (mode === 'write') await lockSession(sql, `rows:${dataKey()}`)
    let rows: Rows | undefined

    return use((work) =>
      inTransaction(sql, async () => {
        if (mode === 'read')
          await sql.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY')
        await sql.query(
          `SELECT set_config('search_path', ${SHARD_SCHEMA}.search_path_of($1), true),
             count(${SHARD_SCHEMA}.set_local(key, value)) FROM json_each_text($2)`,
          [schema, { ...SETTINGS, ...COPYING, 'app.data_key': dataKey() }],
        )
        rows ??= {
          sql,
          schema,
          tables: await readTables(sql, schema),
          distributed: await isDistributed(sql, schema),
        }
        if (mode === 'read') return work(rows)

        await deferConstraints(rows, true) // Tables are filled in any order.
        const result = await work(rows)
        await checkKeys(rows)
        return result
      }),
    )
  })
}

/** One such transaction. */
export function withRows<T>(
  placement: Placement,
  mode: 'read' | 'write',
  work: (rows: Rows) => Promise<T>,
): Promise<T> {
  return connectToRows(placement, mode, (transact) => transact(work))
}

/** Rows travel only between schemas that have this release's migrations, and no others. */
export async function checkVersion({ placement }: Placed, migrations: Migration[]): Promise<void> {
  const history =
    (await asOwner(placement.shard, (sql) => readHistory(sql, placement.schema))) ?? []
  const { length } = history
  if (history.some(({ name }) => name.includes('#')))
    throw new SetupError(`A migration of ${placeOf(placement)} is unfinished. Run: migrate`)
  if (length > migrations.length)
    throw new SetupError(
      `A newer release has migrated ${placeOf(placement)}. Do this with that release.`,
    )
  if (length < migrations.length)
    throw new SetupError(`${placeOf(placement)} is behind. Run: migrate`)
}
