import { isDistributed } from '@/lib/terrace/foundation/db/citus'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import { type Sql, withConnection } from '@/lib/terrace/foundation/db/owner'
import { type Placed, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { writersLock } from '@/lib/terrace/tenancy/placements/placements'
import type { StartupParameters } from './handshake'

/** The settings that a client may choose as it connects. */
const CHOSEN = ['application_name', 'client_encoding', 'datestyle', 'timezone']

/** A direct connection as the restricted login, bound to the tenant for as long as it lasts. */
export async function withTenantSession<T>(
  { id, placement: { shard, schema, dataKey } }: Placed,
  parameters: StartupParameters,
  work: (sql: Sql) => Promise<T>,
): Promise<T> {
  const { url } = await tenantLogin(shard)
  // This is PGOPTIONS, with which a user may have made the session read-only.
  const options = [url.searchParams.get('options'), parameters.options].filter(Boolean)
  if (options.length > 0) url.searchParams.set('options', options.join(' '))

  return withConnection(url, async (sql) => {
    // Citus hands a setting to its workers for one transaction only, never for a session.
    if (await isDistributed(sql, schema))
      throw new SetupError('A tenant on Citus cannot be opened. Use: run SCRIPT --tenant SLUG')

    // Should the move lock be lost, a move still cannot freeze the tenant until this session ends.
    await lockSession(sql, writersLock(id), { shared: true })
    const { rows } = await sql.query<{ state: string }>(
      `SELECT ${SHARD_SCHEMA}.enter($1, $2, $3, true) AS state`,
      [id, schema, dataKey()],
    )
    if (rows[0]?.state !== 'open') {
      throw new SetupError(
        `The tenant's placement is ${rows[0]?.state}, as after a move or restore that was cut short. Run: npm run -s terrace -- doctor`,
      )
    }

    // The key is a bound value, because other tenants can read a statement's text.
    await sql.query(
      `SELECT set_config('search_path', ${SHARD_SCHEMA}.search_path_of($1), false),
              set_config('app.data_key', $2, false)`,
      [schema, dataKey()],
    )
    await sql.query(
      'SELECT set_config(key, value, false) FROM json_each_text($1) WHERE lower(key) = ANY ($2)',
      [parameters, CHOSEN],
    )
    return work(sql)
  })
}
