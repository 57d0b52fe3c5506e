import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'
import type { Rows } from './with-rows'

/** The next value of each sequence, under `table.column` if it belongs to one, or else its name. */
export type Counters = Record<string, string>

const SEQUENCES = `
  SELECT r.oid::regclass AS sequence, seqincrement AS step, coalesce((
    SELECT c.relname || '.' || attname
    FROM pg_depend JOIN pg_class c ON c.oid = refobjid JOIN pg_attribute ON (attrelid, attnum) = (refobjid, refobjsubid)
    WHERE (classid, objid, refclassid) = ('pg_class'::regclass, r.oid, 'pg_class'::regclass)
  ), relname) AS name
  FROM relations r JOIN pg_sequence ON seqrelid = r.oid`

export async function readCounters({ sql, schema }: Rows): Promise<Counters> {
  const rows = await selectIn<{ name: string; next: string }>(
    sql,
    schema,
    `SELECT name, ${SHARD_SCHEMA}.next_of(sequence) AS next FROM (${SEQUENCES}) sequences ORDER BY name`,
  )
  return Object.fromEntries(rows.map(({ name, next }) => [name, next]))
}

/** The same in a database that is not Terrace's. */
export async function readForeignCounters({ sql, schema }: Rows): Promise<Counters> {
  const counters: Counters = {}
  type Sequence = Record<'sequence' | 'step' | 'name', string>
  for (const { sequence, step, name } of await selectIn<Sequence>(sql, schema, SEQUENCES)) {
    const query = `SELECT last_value + is_called::int * $1::bigint AS next FROM ${sequence}`
    counters[name] = (await sql.query<{ next: string }>(query, [step])).rows[0]?.next ?? '1'
  }
  return counters
}

export async function writeCounters({ sql, schema }: Rows, counters: Counters): Promise<void> {
  await selectIn(
    sql,
    schema,
    `SELECT ${SHARD_SCHEMA}.setval(sequence, ($2::jsonb ->> name)::bigint, false) FROM (${SEQUENCES}) sequences`,
    counters,
  )
}
