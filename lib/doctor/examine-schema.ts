import { control } from '@/lib/db/control'
import { inTransaction, quoteName, type Sql } from '@/lib/db/owner'
import { type Placement, placeOf } from '@/lib/db/placement'
import { tenantLogin } from '@/lib/db/tenant-login'
import { findEscapes } from '@/lib/migrations/find-escapes'
import { pendingMigrations, readHistory } from '@/lib/migrations/history'
import type { Migration } from '@/lib/migrations/read-migrations'
import { POLICY, readableRows, writableRows } from '@/lib/migrations/row-policy'
import { runScript } from '@/lib/migrations/run-script'
import { WITH_SCHEMA_OBJECTS } from '@/lib/migrations/schema-objects'
import { secureSchema } from '@/lib/migrations/secure-schema'
import { awaitsDistribution, distributeSchema } from '@/lib/shards/distribute-schema'
import type { Tenant } from '@/lib/tenants/tenant'
import { describeSchema, differences, type Structure } from './describe-schema'
import type { Finding } from './finding'

type Guard = {
  name: string
  isOn: boolean
  isGranted: boolean
  hasMore: boolean
  reads: string | null
  writes: string | null
}

/** The tables that are not guarded and granted exactly as the runner leaves them. */
async function unguardedTables(sql: Sql, placement: Placement): Promise<string[]> {
  const { rows } = await sql.query<Guard>(
    `${WITH_SCHEMA_OBJECTS}
     SELECT relname AS name, relrowsecurity AS "isOn",
       has_schema_privilege($2, $1, 'USAGE') AND true = ALL (
         SELECT has_table_privilege($2, r.oid, p) FROM unnest('{SELECT,INSERT,UPDATE,DELETE}'::text[]) p) AS "isGranted",
       has_table_privilege($2, r.oid, 'TRUNCATE, REFERENCES, TRIGGER') AS "hasMore",
       pg_get_expr(polqual, r.oid) AS reads, pg_get_expr(polwithcheck, r.oid) AS writes
     FROM relations r LEFT JOIN pg_policy ON polrelid = r.oid AND polname = '${POLICY}' WHERE relkind IN ('r', 'p')`,
    [placement.schema, (await tenantLogin(placement.shard)).name],
  )
  const readable = await readableRows(sql, placement)
  const isSound = ({ isOn, isGranted, hasMore, reads, writes }: Guard): boolean =>
    isOn &&
    isGranted &&
    !hasMore &&
    readable.includes(reads ?? '') &&
    writes === writableRows(placement)
  return rows.filter((row) => !isSound(row)).map(({ name }) => name)
}

function repairGuards(sql: Sql, placement: Placement, tables: string[]): Promise<void> {
  return inTransaction(sql, async () => {
    const login = quoteName((await tenantLogin(placement.shard)).name)
    for (const name of tables) {
      const table = `${quoteName(placement.schema)}.${quoteName(name)}`
      await runScript(
        sql,
        `DROP POLICY IF EXISTS ${POLICY} ON ${table}; REVOKE ALL ON ${table} FROM PUBLIC, ${login}`,
      )
    }
    await secureSchema(sql, placement)
  })
}

export type Standard = { migrations: Migration[]; structure: Structure; fix: boolean }

export async function examineSchema(
  sql: Sql,
  tenant: Tenant,
  { migrations, structure, fix }: Standard,
): Promise<Finding[]> {
  const { placement, slug } = tenant
  const { schema, shard, isolation } = placement
  const where = isolation === 'pooled' ? placeOf(placement) : slug
  const findings: Finding[] = []
  const found = (kind: Finding['kind'], problem: string, mend: string): number =>
    findings.push({ kind, where, problem, mend })

  const history = await readHistory(sql, schema)
  if (!history) {
    found(
      'placement',
      `The schema ${schema} is missing from shard ${shard.name}.`,
      'Bring it back from a backup, or restore an archive with: tenant restore FILE --as SLUG',
    )
    return findings
  }

  const pending = pendingMigrations(migrations, history)
  if (pending.length > 0) {
    const schemaVersion = migrations.length - pending.length
    const isSummaryWrong = tenant.schemaVersion > schemaVersion
    if (fix && isSummaryWrong)
      await control().tenant.updateMany({
        where: { shardName: shard.name, schema },
        data: { schemaVersion },
      })
    const problem =
      `It lacks ${pending.map(({ name }) => name).join(', ')}. ${tenant.migrationError ?? ''}`.trim()
    found(
      'behind',
      problem,
      isSummaryWrong && !fix
        ? 'Run: doctor --fix, and then: migrate'
        : `${tenant.migrationError ? 'Mend what that error names. ' : ''}Run: migrate`,
    )
  } else if (history.length === migrations.length) {
    for (const problem of differences(structure, await describeSchema(sql, schema))) {
      found(
        'drift',
        problem,
        `Undo the change in schema ${schema} on shard ${shard.name}. If it is wanted, make it with a migration.`,
      )
    }
  }

  const escapes = await findEscapes(sql, schema)
  for (const problem of escapes)
    found('policy', problem, `Change or drop it in schema ${schema} on shard ${shard.name}.`)
  const unguarded = await unguardedTables(sql, placement)
  if (fix && escapes.length === 0 && unguarded.length > 0)
    await repairGuards(sql, placement, unguarded)
  else
    for (const table of unguarded)
      found(
        'policy',
        `The row security, policy or grants of table ${table} are missing or changed.`,
        'Run: doctor --fix',
      )

  if (await awaitsDistribution(sql, placement)) {
    if (fix) await distributeSchema(sql, placement)
    else
      found(
        'placement',
        `The schema ${schema} is on the coordinator of shard ${shard.name}, and not on a worker.`,
        'Run: doctor --fix. Its tenant waits while the rows are copied.',
      )
  }
  return findings
}
