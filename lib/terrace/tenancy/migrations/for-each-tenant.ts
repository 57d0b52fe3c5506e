import { isDistributed } from '@/lib/terrace/foundation/db/citus'
import { quoteName } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import type { Site } from './isolation/site'
import { runScript } from './run-script'

/** The data keys of the tenants that are placed in the schema. */
export async function keysIn({ sql, schema }: Site): Promise<string[]> {
  const query = `SELECT data_key AS key FROM ${SHARD_SCHEMA}.placements WHERE schema_name = $1`
  return (await sql.query<{ key: string }>(query, [schema])).rows.map(({ key }) => key)
}

export async function setKey({ sql }: Site, key: string): Promise<void> {
  await sql.query(`SELECT ${SHARD_SCHEMA}.set_local('app.data_key', $1)`, [key])
}

/** As the restricted login, so that the statements cannot mix the rows of pooled tenants. */
export async function forEachTenant(
  site: Site,
  keys: string[],
  statements: string[],
): Promise<void> {
  const { sql, schema, login, isPooled } = site
  // Citus cannot change logins within a transaction. A schema that it distributes has one tenant.
  if (!(await isDistributed(sql, schema))) await sql.query(`SET LOCAL ROLE ${quoteName(login)}`)
  await sql.query(`SELECT ${SHARD_SCHEMA}.set_local('app.copying', 'backfill')`)
  for (const key of keys) {
    await setKey(site, key)
    await runScript(sql, statements)
  }
  await sql.query('SET LOCAL ROLE NONE')
  if (isPooled) await setKey(site, '')
}
