import { control } from '@/lib/db/control'
import { asOwner, quoteName, type Sql } from '@/lib/db/owner'
import { type Placement, SHARD_SCHEMA } from '@/lib/db/placement'
import { tenantLogin } from '@/lib/db/tenant-login'
import { isDistributed } from '@/lib/shards/citus'
import { applyMigrations } from './apply-migrations'
import type { Migration } from './read-migrations'
import { checkMigration } from './review-migration'
import { runScript } from './run-script'
import { secureSchema } from './secure-schema'

type Options = {
  create?: boolean
  /** The tenants whose rows it holds. By default, those that are placed in it. */
  dataKeys?: string[]
}

/** As the restricted login, once for each tenant, so that it cannot mix the rows of pooled ones. */
async function migrateData(
  sql: Sql,
  { shard, schema }: Placement,
  script: string,
  known?: string[],
): Promise<void> {
  const query = `SELECT data_key AS key FROM ${SHARD_SCHEMA}.placements WHERE schema_name = $1`
  const keys =
    known ?? (await sql.query<{ key: string }>(query, [schema])).rows.map(({ key }) => key)

  // Citus cannot change logins within a transaction. A schema that it distributes has one tenant.
  if (!(await isDistributed(sql, schema)))
    await sql.query(`SET LOCAL ROLE ${quoteName((await tenantLogin(shard)).name)}`)
  for (const key of keys) {
    await sql.query(`SELECT ${SHARD_SCHEMA}.set_local('app.data_key', $1)`, [key])
    await runScript(sql, script)
  }
  await sql.query('SET LOCAL ROLE NONE')
}

/** Applies tenant migrations over this connection, and guards whatever they make. */
export function applyTenantMigrations(
  sql: Sql,
  placement: Placement,
  migrations: Migration[],
  { create, dataKeys }: Options = {},
): Promise<string[]> {
  return applyMigrations(sql, placement.schema, migrations, {
    create,
    async finish({ data }) {
      await secureSchema(sql, placement)
      if (data) await migrateData(sql, placement, data, dataKeys)
    },
  })
}

/** Notes that some schema has these, so that an edit is noticed without visiting any. */
export async function rememberMigrations(migrations: Migration[]): Promise<void> {
  await control().tenantMigration.createMany({
    data: migrations.map(({ name, checksum }) => ({ name, checksum })),
    skipDuplicates: true,
  })
}

/** Brings a tenant's schema up to date, making it if need be. Returns the names that it applied. */
export async function migrateSchema(
  placement: Placement,
  migrations: Migration[],
  { afterwards, ...options }: Options & { afterwards?: (sql: Sql) => Promise<void> } = {},
): Promise<string[]> {
  migrations.forEach(checkMigration)
  const applied = await asOwner(placement.shard, async (sql) => {
    const names = await applyTenantMigrations(sql, placement, migrations, options)
    await afterwards?.(sql)
    return names
  })
  await rememberMigrations(migrations)
  return applied
}
