import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { explainingFaults } from '@/lib/terrace/foundation/db/connection-faults'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import {
  asOwner,
  currentRole,
  quoteName,
  quoteText,
  type Sql,
  sqlState,
  withConnection,
} from '@/lib/terrace/foundation/db/owner'
import { type Shard, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { type TenantLogin, tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { poolerVariable, serverVariable } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { applyMigrations } from './apply-migrations'
import { checkWalls } from './check-login'
import { allowOnWorkers, checkCluster } from './prepare-cluster'
import { readMigrations } from './read-migrations'

const INSUFFICIENT_PRIVILEGE = '42501'

/** Makes a database ready to hold tenants. Safe to repeat. */
export async function prepareShard(shard: Shard): Promise<void> {
  const login = await tenantLogin(shard)
  await asOwner(shard, async (sql) => {
    await lockSession(sql, 'prepare-shard')
    await checkCluster(sql, shard)
    await createLogin(sql, login, shard)
    await prepareDatabase(sql, login)
    await updatePassword(sql, login, shard)
    await allowOnWorkers(sql, login)
    await checkWalls(sql, login.name, shard)
  })
}

/** The part of that which changes nothing outside the connection's database. */
export async function prepareDatabase(sql: Sql, login: TenantLogin): Promise<void> {
  await applyMigrations(sql, SHARD_SCHEMA, readMigrations('shard'))
  await grantAccess(sql, login)
}

async function createLogin(sql: Sql, { name, password }: TenantLogin, shard: Shard): Promise<void> {
  const existing = await sql.query('SELECT FROM pg_roles WHERE rolname = $1', [name])
  if (existing.rowCount) return
  const owner = quoteName(await currentRole(sql))
  try {
    // The owner joins the role, which lets it end that role's connections to drop a database.
    // It is named, because CURRENT_USER here crashes older Supabase servers.
    await sql.query(`
      CREATE ROLE ${quoteName(name)} LOGIN PASSWORD ${quoteText(password)};
      GRANT ${quoteName(name)} TO ${owner}`)
  } catch (error) {
    if (sqlState(error) !== INSUFFICIENT_PRIVILEGE) throw error
    throw new SetupError(
      `The login in ${serverVariable(shard.server)} needs CREATEROLE, to make the restricted login for tenants' queries.\n` +
        `As an administrator, run: ALTER ROLE ${owner} CREATEROLE`,
    )
  }
}

async function grantAccess(sql: Sql, { name }: TenantLogin): Promise<void> {
  const { rows } = await sql.query<{ name: string }>('SELECT current_database() AS name')
  const database = quoteName(rows[0]?.name ?? '')
  const login = quoteName(name)
  // A temporary table would outlive its transaction, and catch the next tenant's insert.
  // Whoever may select a column can compare it with guesses before row security, so data_key is left out.
  await sql.query(`
    REVOKE TEMP ON DATABASE ${database} FROM PUBLIC;
    GRANT CONNECT ON DATABASE ${database} TO ${login};
    GRANT USAGE ON SCHEMA ${SHARD_SCHEMA} TO ${login};
    REVOKE SELECT ON ${SHARD_SCHEMA}.placements FROM ${login};
    GRANT SELECT (tenant_id, schema_name, frozen) ON ${SHARD_SCHEMA}.placements TO ${login};
    GRANT INSERT (job, payload) ON ${SHARD_SCHEMA}.outbox TO ${login}`)
}

/** The password follows the owner's, which may have been rotated. Poolers refuse one in many ways. */
async function updatePassword(sql: Sql, login: TenantLogin, { server }: Shard): Promise<void> {
  const { name, password, url, pooledUrl } = login
  const signIn = (at: URL): Promise<unknown> => withConnection(at, currentRole)
  await signIn(url).catch(async (error: unknown) => {
    if (isUnavailable(error)) throw error
    await sql.query(`ALTER ROLE ${quoteName(name)} PASSWORD ${quoteText(password)}`)
    await explainingFaults(`The restricted login ${name}, at ${serverVariable(server)},`, () =>
      signIn(url),
    )
  })
  if (pooledUrl.href === url.href) return
  await signIn(pooledUrl).catch((error: unknown) => {
    if (isUnavailable(error)) throw error
    throw new SetupError(
      `The pooler in ${poolerVariable(server)} refuses the restricted login ${name}: ${messageOf(error)}\n` +
        'It must accept every role of the database, as PgBouncer does with auth_user.',
    )
  })
}
