// An extension belongs to a database, and not to a schema. So it is installed once, beside the
// tenants' schemas, in one that follows theirs on the search path.
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { whileLocked } from '@/lib/terrace/foundation/db/locks'
import { quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import { type Placement, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

const HOME = 'extensions'
const OF_A_TENANT = /^(pooled|(t|scratch|restore)_[0-9a-f]{12,32})$/

type Found = {
  name: string
  schema: string | null
  isReady: boolean | null
  isOffered: boolean
  database: string
}

async function find(sql: Sql, names: string[], login: string): Promise<Found[]> {
  const { rows } = await sql.query<Found>(
    `SELECT name, nspname AS schema, current_database() AS database,
       nspname = 'pg_catalog' OR (nspname = ANY (extension_schemas) AND has_schema_privilege($2, n.oid, 'USAGE')) AS "isReady",
       nspname IS NOT NULL OR name IN (SELECT name FROM pg_available_extensions) AS "isOffered"
     FROM ${SHARD_SCHEMA}.settings, unnest($1::text[]) name
       LEFT JOIN pg_extension ON extname = name LEFT JOIN pg_namespace n ON n.oid = extnamespace`,
    [names, login],
  )
  return rows.filter(({ isReady }) => !isReady)
}

function refusal(
  { name, schema, isOffered, database }: Found,
  { isolation }: Placement,
  error?: unknown,
): string {
  const reason = error ? ` (${messageOf(error)})` : ''
  if (!isOffered)
    return `The extension ${name} is not on the database server. Install its package there, or enable it with your host.`
  const where =
    isolation === 'database' ? "template1, from which tenants' own databases are made" : database
  const remedy = !schema
    ? `CREATE EXTENSION ${quoteName(name)}`
    : OF_A_TENANT.test(schema)
      ? `ALTER EXTENSION ${quoteName(name)} SET SCHEMA ${HOME}`
      : `GRANT USAGE ON SCHEMA ${quoteName(schema)} TO PUBLIC`
  return `The owner may not set up the extension ${name}${reason}. Have a superuser run ${remedy} in the database ${where}, and try again.`
}

async function install(sql: Sql, { name, schema }: Found, login: string): Promise<void> {
  const extension = quoteName(name)
  if (!schema) await sql.query(`CREATE EXTENSION IF NOT EXISTS ${extension} SCHEMA ${HOME} CASCADE`)
  else if (OF_A_TENANT.test(schema))
    await sql.query(`ALTER EXTENSION ${extension} SET SCHEMA ${HOME}`)

  // Where the host has put it elsewhere, it is used there.
  const home = schema && !OF_A_TENANT.test(schema) ? schema : HOME
  await sql.query(`GRANT USAGE ON SCHEMA ${quoteName(home)} TO ${quoteName(login)}`)
  await sql.query(
    `UPDATE ${SHARD_SCHEMA}.settings SET extension_schemas = extension_schemas || $1::text WHERE $1 <> ALL (extension_schemas)`,
    [home],
  )
}

/** Throws, with a remedy for each, if some cannot be had. */
export async function installExtensions(
  sql: Sql,
  placement: Placement,
  names: string[],
): Promise<void> {
  const { name: login } = await tenantLogin(placement.shard)
  if (names.length === 0 || (await find(sql, names, login)).length === 0) return

  await whileLocked(sql, 'extensions', async () => {
    await sql.query(`CREATE SCHEMA IF NOT EXISTS ${HOME}`)
    const errors = new Map<string, unknown>()
    for (const missing of await find(sql, names, login))
      await install(sql, missing, login).catch((error: unknown) => errors.set(missing.name, error))

    const left = await find(sql, names, login)
    if (left.length > 0)
      throw new SetupError(
        left.map((each) => refusal(each, placement, errors.get(each.name))).join('\n'),
      )
  })
}

/** A database made from `template0` would lack an extension that only a superuser can install. */
export async function templateFor(sql: Sql, extensions: string[]): Promise<string> {
  const query =
    'SELECT FROM pg_available_extension_versions WHERE name = ANY ($1) AND superuser AND NOT trusted'
  // Else the one that nobody can be connected to, which would make the copy fail.
  return extensions.length > 0 && (await sql.query(query, [extensions])).rowCount
    ? 'template1'
    : 'template0'
}
