import { createHash } from 'node:crypto'
import { isCitus } from '@/lib/terrace/foundation/db/citus'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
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
export const OWN_TAG = `${SHARD_SCHEMA}.tag(${KEY})`
const TAGGED_ROWS = `(data_key = ${OWN_TAG})`
export const OWN_ROWS = `(data_key = ${KEY})`
const OWN_ROWS_READING_KEY_ONCE = `(data_key = ( SELECT ${KEY} AS current_setting))`

const sha256 = (data: string | Buffer): string => createHash('sha256').update(data).digest('hex')

export const gateOf = ({ dataKey }: Site): string =>
  `${SHARD_SCHEMA}.gate('${sha256(dataKey())}'::text)`

/** The schema's comment, from which the guards of sequences and materialized views learn whose it is. */
export const holderOf = ({ isPooled, dataKey }: Site): string =>
  `terrace:${isPooled ? 'pooled' : sha256(dataKey())}`

const policy = (name: string, isPermissive: boolean, condition: string): Policy => ({
  name,
  isPermissive,
  reads: [condition],
  writes: condition,
})

/** A subquery spares reading the key for each row, but Citus refuses one. */
function keyedPolicy({ dataKey }: Site, onCitus: boolean): Policy {
  const hash = sha256(Buffer.from(dataKey().replaceAll('-', ''), 'hex'))
  return {
    name: 'tenant_rows',
    isPermissive: true,
    reads: onCitus ? [OWN_ROWS] : [OWN_ROWS_READING_KEY_ONCE, OWN_ROWS],
    writes: `(${OWN_ROWS} AND (sha256(uuid_send(data_key)) = decode('${hash}'::text, 'hex'::text)))`,
  }
}

/**
 * The gate is restrictive, so that no policy of the product's can widen it. A table that declares
 * `dataKey` needs it too, or another tenant could find the key by comparing that column with guesses.
 * Citus makes every policy permissive on its workers, so there a table has one only.
 */
export async function policiesOf(site: Site): Promise<Record<'plain' | 'keyed', Policy[]>> {
  const onCitus = await isCitus(site.sql)
  const gate = policy('tenant_gate', onCitus, site.isPooled ? TAGGED_ROWS : gateOf(site))
  const plain = onCitus ? [gate] : [gate, policy('tenant_open', true, 'true')]
  if (site.isPooled) return { plain, keyed: [policy('tenant_rows', true, TAGGED_ROWS)] }
  return { plain, keyed: [keyedPolicy(site, onCitus), ...(onCitus ? [] : [gate])] }
}
