import { isCitus } from '@/lib/terrace/foundation/db/citus'
import { control } from '@/lib/terrace/foundation/db/control'
import { installationName } from '@/lib/terrace/foundation/db/installation'
import { currentRole, quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import { type Shard, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { findStandIns } from '@/lib/terrace/management/rehearsal/leftovers'
import { standInPrefix } from '@/lib/terrace/management/rehearsal/stand-ins'
import { excessPrivileges } from '@/lib/terrace/tenancy/migrations/check-login'
import { pendingMigrations, readHistory } from '@/lib/terrace/tenancy/migrations/history'
import { workersRefusing } from '@/lib/terrace/tenancy/migrations/prepare-cluster'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { plansOnSale } from '@/lib/terrace/tenancy/plans/plan'
import { lacksCreateDb } from '@/lib/terrace/tenancy/shards/shards'
import type { Finding } from './finding'

const OUR_SCHEMAS = '^(t|scratch|restore)_[0-9a-f]{12,32}$'

/** Asked after the shard itself: everything is recorded before it is built. */
async function expectedOn({
  name,
}: Shard): Promise<{ id: string; slug: string; schema: string; isSettled: boolean }[]> {
  const db = control()
  const moves = await db.move.findMany({ where: { step: { not: 'failed' } } })
  const tenants = await db.tenant.findMany({
    where: { shardName: name },
    select: { id: true, slug: true, schema: true, status: true },
  })
  const moving = moves.flatMap(({ tenantId: id, fromSchema, toSchema }) =>
    [fromSchema, toSchema].map((schema) => ({ id, slug: id, schema, isSettled: false })),
  )
  return [
    ...moving,
    ...tenants.map(({ status, ...tenant }) => ({
      ...tenant,
      isSettled:
        status !== 'provisioning' &&
        status !== 'discarding' &&
        !moving.some(({ id }) => id === tenant.id),
    })),
  ]
}

async function strayDatabases(sql: Sql): Promise<string[]> {
  const { rows } = await sql.query<{ datname: string }>(
    'SELECT datname FROM pg_database WHERE starts_with(datname, $1) AND NOT starts_with(datname, $2)',
    [`${await installationName()}_`, await standInPrefix()],
  )
  const shards = await control().shard.findMany()

  return rows
    .map(({ datname }) => datname)
    .filter((name) => !shards.some(({ database }) => database === name))
}

export async function examineShard(sql: Sql, shard: Shard): Promise<Finding[]> {
  const findings: Finding[] = []
  const found = (
    kind: Finding['kind'],
    problem: string,
    mend: string,
    where = `shard ${shard.name}`,
  ): number => findings.push({ kind, where, problem, mend })

  const login = await tenantLogin(shard)
  for (const power of await excessPrivileges(sql, login.name)) {
    found(
      'login',
      `The login ${login.name} ${power}.`,
      'Take that away from it with ALTER ROLE or REVOKE. The app will not start until then.',
      `server ${shard.server}`,
    )
  }
  const plan = plansOnSale().find(({ isolation }) => isolation === 'database')
  if (plan && !shard.database && (await lacksCreateDb(shard))) {
    found(
      'login',
      `The owner lacks CREATEDB, so nobody can get the plan ${plan.name}, which has its own database.`,
      `As an administrator, run ALTER ROLE ${quoteName(await currentRole(sql))} CREATEDB. Or change that plan's isolation in config/plans.ts.`,
      `server ${shard.server}`,
    )
  }
  for (const worker of (await isCitus(sql)) ? await workersRefusing(login) : []) {
    found(
      'login',
      `The coordinator cannot connect to the worker ${worker} as ${login.name}.`,
      'Run: migrate',
    )
  }
  if (pendingMigrations(readMigrations('shard'), await readHistory(sql, SHARD_SCHEMA)).length > 0) {
    found('behind', `The schema ${SHARD_SCHEMA} is behind this release.`, 'Run: migrate')
    return findings
  }

  const schemas = await sql.query<{ nspname: string }>(
    'SELECT nspname FROM pg_namespace WHERE nspname ~ $1',
    [OUR_SCHEMAS],
  )
  const placed = await sql.query<{ id: string; schema: string; frozen: boolean }>(
    `SELECT tenant_id AS id, schema_name AS schema, frozen FROM ${SHARD_SCHEMA}.placements`,
  )
  const expected = await expectedOn(shard)
  const keyOf = ({ id, schema }: { id: string; schema: string }): string =>
    `tenant_id = '${id}' AND schema_name = '${schema}'`

  const known = new Set(expected.flatMap((each) => [each.schema, keyOf(each)]))
  for (const { nspname } of schemas.rows.filter(({ nspname }) => !known.has(nspname))) {
    found(
      'leftover',
      `The schema ${nspname} belongs to no tenant.`,
      `If no restore or migrate new is running, and you need none of it: DROP SCHEMA ${nspname} CASCADE`,
    )
  }
  for (const row of placed.rows.filter((row) => !known.has(keyOf(row)))) {
    found(
      'leftover',
      `The tenant ${row.id} has a placement here, but does not live here.`,
      `DELETE FROM ${SHARD_SCHEMA}.placements WHERE ${keyOf(row)}`,
    )
  }
  for (const name of await strayDatabases(sql)) {
    found(
      'leftover',
      `The database ${name} belongs to no tenant.`,
      `If you need none of it: DROP DATABASE ${name}`,
      `server ${shard.server}`,
    )
  }
  for (const { name } of (await findStandIns(sql)).filter(({ isLive }) => !isLive)) {
    found(
      'leftover',
      `The database ${name} was left by a rehearsal, and may hold a copy of a tenant.`,
      'Run: doctor --fix. A running worker does the same by itself.',
      `server ${shard.server}`,
    )
  }

  const frozen = new Map(placed.rows.map((row) => [keyOf(row), row.frozen]))
  for (const tenant of expected.filter(({ isSettled }) => isSettled)) {
    const isFrozen = frozen.get(keyOf(tenant))
    if (isFrozen === false) continue
    found(
      'placement',
      `Its placement on shard ${shard.name} is ${isFrozen ? 'frozen, with no move under way' : 'missing'}.`,
      'Run: doctor --fix',
      tenant.slug,
    )
  }
  return findings
}
