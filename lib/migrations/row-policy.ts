import { createHash } from 'node:crypto'
import type { Sql } from '@/lib/db/owner'
import type { Placement } from '@/lib/db/placement'
import { isCitus } from '@/lib/shards/citus'

export const POLICY = 'tenant_rows'

// Each condition is written as PostgreSQL prints it, so that `doctor` can compare them.
const KEY = "(current_setting('app.data_key'::text))::uuid"
const OWN_ROWS = `(data_key = ${KEY})`
const OWN_ROWS_READING_KEY_ONCE = `(data_key = ( SELECT ${KEY} AS current_setting))`

/**
 * The sound conditions for reading, the quickest first. A subquery spares reading the key for each
 * row. But Citus refuses one, and in the pooled schema the planner must see whose rows it counts.
 */
export async function readableRows(sql: Sql, placement: Placement): Promise<string[]> {
  const isPlain = placement.isolation === 'pooled' || (await isCitus(sql))
  return isPlain ? [OWN_ROWS] : [OWN_ROWS_READING_KEY_ONCE, OWN_ROWS]
}

/**
 * A schema with one tenant takes rows from that tenant alone. The catalog is open to every login,
 * so the policy holds the key's hash.
 */
export function writableRows({ isolation, dataKey }: Placement): string {
  if (isolation === 'pooled') return OWN_ROWS
  const hash = createHash('sha256').update(dataKey().replaceAll('-', ''), 'hex').digest('hex')
  return `(${OWN_ROWS} AND (sha256(uuid_send(data_key)) = decode('${hash}'::text, 'hex'::text)))`
}
