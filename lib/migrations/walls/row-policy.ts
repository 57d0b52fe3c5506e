import { createHash } from 'node:crypto'
import { SHARD_SCHEMA } from '@/lib/db/placement'
import { isCitus } from '@/lib/shards/citus'
import type { Site } from './site'

// Each condition is written as PostgreSQL prints it, so that it can be compared with the catalog's.
// The catalog is open to every login, so a condition holds a hash, and never the key.

export type Policy = {
  name: string
  isPermissive: boolean
  /** The sound conditions for reading, the quickest first. */
  reads: string[]
  writes: string
}

export const OUR_POLICIES = ['tenant_rows', 'tenant_gate', 'tenant_open']

const KEY = "(current_setting('app.data_key'::text))::uuid"
const OWN_ROWS = `(data_key = ${KEY})`
const OWN_ROWS_READING_KEY_ONCE = `(data_key = ( SELECT ${KEY} AS current_setting))`

const sha256 = (data: string | Buffer): string => createHash('sha256').update(data).digest('hex')

export const gateOf = ({ dataKey }: Site): string =>
  `${SHARD_SCHEMA}.gate('${sha256(dataKey())}'::text)`

/** The schema's comment, from which the guards of sequences and materialized views learn whose it is. */
export const holderOf = ({ isPooled, dataKey }: Site): string =>
  `terrace:${isPooled ? 'pooled' : sha256(dataKey())}`

/**
 * Restrictive, so that no policy of the product's can widen it. But Citus makes every policy of a
 * table permissive on its workers, so there the gate stands alone, and any other is refused.
 */
export async function plainPolicies(site: Site): Promise<Policy[]> {
  const condition = site.isPooled ? OWN_ROWS : gateOf(site)
  const gate = { name: 'tenant_gate', reads: [condition], writes: condition }
  if (await isCitus(site.sql)) return [{ ...gate, isPermissive: true }]
  return [
    { ...gate, isPermissive: false },
    { name: 'tenant_open', isPermissive: true, reads: ['true'], writes: 'true' },
  ]
}

/**
 * For a model that declares `dataKey`. A subquery spares reading the key for each row. But Citus
 * refuses one, and in the pooled schema the planner must see whose rows it counts. A schema with
 * one tenant takes rows from that tenant alone.
 */
export async function keyedPolicies({ sql, isPooled, dataKey }: Site): Promise<Policy[]> {
  const hash = sha256(Buffer.from(dataKey().replaceAll('-', ''), 'hex'))
  const reads =
    isPooled || (await isCitus(sql)) ? [OWN_ROWS] : [OWN_ROWS_READING_KEY_ONCE, OWN_ROWS]
  const writes = isPooled
    ? OWN_ROWS
    : `(${OWN_ROWS} AND (sha256(uuid_send(data_key)) = decode('${hash}'::text, 'hex'::text)))`
  return [{ name: 'tenant_rows', isPermissive: true, reads, writes }]
}
