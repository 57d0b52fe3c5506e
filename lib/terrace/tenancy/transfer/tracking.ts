// While a tenant is copied, triggers note the keys of the rows that it changes.
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import {
  asOwner,
  inTransaction,
  quoteName,
  quoteText,
  type Sql,
} from '@/lib/terrace/foundation/db/owner'
import {
  type Placed,
  type Placement,
  SHARD_SCHEMA,
  TRACKING_TRIGGER,
} from '@/lib/terrace/foundation/db/placement'
import { tagOf } from '@/lib/terrace/foundation/db/sql/hide-key'
import { withBriefLock } from './brief-lock'
import { keyOf } from './rows'
import type { Table } from './tables'
import type { Rows } from './with-rows'

/** For each table, the keys of rows that were inserted, updated or deleted, as lines. */
export type Changes = Map<string, string[]>

export type Tracker = {
  /** How many rows have changed since they were last taken. */
  count: () => Promise<number>
  /** Hands over the changes that this snapshot shows, and forgets them once `apply` has succeeded. */
  take: (source: Rows, apply: (changes: Changes) => Promise<void>) => Promise<void>
}

const OURS = `${SHARD_SCHEMA}.changes WHERE schema_name = $1 AND tag = $2`
const NOTE_CHANGE = `${SHARD_SCHEMA}.note_change`

const holderOf = ({ schema, isolation, dataKey }: Placement): string[] => [
  schema,
  isolation === 'pooled' ? tagOf(dataKey()) : '',
]

/** The movers of one schema share its triggers, and this lock. The last to leave drops them. */
const triggersLock = (schema: string): string => `triggers:${schema}`

/** Begins with no notes. It waits for a killed mover and for unnoted writes, and holds up no writer. */
async function lockTracking(sql: Sql, placement: Placement): Promise<void> {
  const name = ['tracking', ...holderOf(placement)].join(':')
  await sql.query('SELECT pg_advisory_lock(hashtextextended($1, 0))', [name])
  await sql.query(`DELETE FROM ${OURS}`, holderOf(placement))
}

/** The arguments of each table's trigger, as the catalog has them. */
async function trackedTables(sql: Sql, schema: string): Promise<Map<string, string>> {
  const { rows } = await sql.query<{ name: string; args: Buffer }>(
    `SELECT relname AS name, tgargs AS args
     FROM pg_depend JOIN pg_trigger t ON t.oid = objid JOIN pg_class c ON c.oid = tgrelid
     WHERE (classid, refclassid, refobjid) = ('pg_trigger'::regclass, 'pg_proc'::regclass, '${NOTE_CHANGE}'::regproc)
       AND tgparentid = 0 AND relnamespace = to_regnamespace(quote_ident($1))`,
    [schema],
  )
  return new Map(rows.map(({ name, args }) => [name, String(args)]))
}

function alterTable(sql: Sql, table: string, statement: string, harmless: string[]): Promise<void> {
  const oid = `${quoteText(table)}::regclass`
  return withBriefLock(sql, {
    name: `the table ${table}`,
    holders: `(relation = ${oid} OR relation IN (SELECT relid FROM pg_partition_tree(${oid})))
      AND mode <> ALL ('{ShareUpdateExclusiveLock${harmless.map((mode) => `,${mode}`).join('')}}')`,
    // Autovacuum gives way only to someone who waits a second.
    first: `LOCK ${table} IN SHARE UPDATE EXCLUSIVE MODE`,
    take: statement,
  })
}

async function addTriggers(sql: Sql, schema: string, tables: Table[]): Promise<void> {
  const tracked = await trackedTables(sql, schema)
  for (const each of tables) {
    const args = [each.name, keyOf(each)]
    if (tracked.get(each.name) === `${args.join('\0')}\0`) continue
    const table = `${quoteName(schema)}.${quoteName(each.name)}`
    const create = `CREATE OR REPLACE TRIGGER ${TRACKING_TRIGGER} AFTER INSERT OR UPDATE OR DELETE ON ${table}
      FOR EACH ROW WHEN (NOT ${SHARD_SCHEMA}.skips_policies()) EXECUTE FUNCTION ${NOTE_CHANGE}(${args.map(quoteText).join()})`
    await alterTable(sql, table, create, ['AccessShareLock', 'RowShareLock'])
  }
}

function trackerOn(sql: Sql, placement: Placement): Tracker {
  const holder = holderOf(placement)
  return {
    async count() {
      const query = `SELECT count(*)::int FROM (SELECT DISTINCT relation, key FROM ${OURS}) keys`
      return (await sql.query<{ count: number }>(query, holder)).rows[0]?.count ?? 0
    },

    async take(source, apply) {
      const shared = await source.sql.query<{ id: string }>('SELECT pg_export_snapshot() AS id')
      await inTransaction(sql, async () => {
        await sql.query(`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ;
          SET TRANSACTION SNAPSHOT ${quoteText(shared.rows[0]?.id ?? '')};
          SET LOCAL idle_in_transaction_session_timeout = 0; SET LOCAL statement_timeout = 0`)
        const { rows } = await sql.query<{ relation: string; keys: string[] }>(
          `WITH taken AS (DELETE FROM ${OURS} RETURNING *)
           SELECT relation, json_agg(DISTINCT key) AS keys FROM taken GROUP BY relation`,
          holder,
        )
        await apply(new Map(rows.map(({ relation, keys }) => [relation, keys])))
      })
    },
  }
}

/**
 * Every write that commits while `work` runs is noted. That ends with this connection, after which
 * the tracker fails. The triggers stay, and do nothing, until `stopTracking`.
 */
export function withTracking<T>(
  placement: Placement,
  tables: Table[],
  work: (tracker: Tracker) => Promise<T>,
): Promise<T> {
  return asOwner(placement.shard, async (sql) => {
    await lockSession(sql, triggersLock(placement.schema), { shared: true })
    await addTriggers(sql, placement.schema, tables)
    await lockTracking(sql, placement)
    return work(trackerOn(sql, placement))
  })
}

/** Removes the tenant's notes and, unless another mover needs them, the triggers. Safe to repeat. */
export function stopTracking({ placement }: Placed): Promise<void> {
  const { shard, schema } = placement
  return asOwner(shard, async (sql) => {
    await lockTracking(sql, placement)
    await sql.query('SELECT pg_advisory_unlock_all()')
    const alone = await sql.query('SELECT WHERE pg_try_advisory_lock(hashtextextended($1, 0))', [
      triggersLock(schema),
    ])
    if (!alone.rowCount) return

    for (const name of (await trackedTables(sql, schema)).keys()) {
      const table = `${quoteName(schema)}.${quoteName(name)}`
      await alterTable(sql, table, `DROP TRIGGER ${TRACKING_TRIGGER} ON ${table}`, [])
    }
    await sql.query(`DELETE FROM ${SHARD_SCHEMA}.changes WHERE schema_name = $1`, [schema])
  })
}
