// The original is read with nothing but what the first release put on a shard, because the shard's
// own migrations may be pending too. That is why this does not read through `withRows`.
import { isDistributed } from '@/lib/terrace/foundation/db/citus'
import {
  inTransaction,
  quoteName,
  type Sql,
  withConnection,
} from '@/lib/terrace/foundation/db/owner'
import { type Placed, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { tenantLogin } from '@/lib/terrace/foundation/db/tenant-login'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import type { Site } from '@/lib/terrace/tenancy/migrations/isolation/site'
import { runScript } from '@/lib/terrace/tenancy/migrations/run-script'
import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'
import { sharedPath } from '@/lib/terrace/tenancy/migrations/shared-schema'
import {
  type Counters,
  readCounters,
  readForeignCounters,
} from '@/lib/terrace/tenancy/transfer/counters'
import { replaceAll } from '@/lib/terrace/tenancy/transfer/replace-all'
import { copyRows } from '@/lib/terrace/tenancy/transfer/rows'
import { readTables } from '@/lib/terrace/tenancy/transfer/tables'
import { type Rows, SETTINGS, withRows } from '@/lib/terrace/tenancy/transfer/with-rows'

function withTables<T>(
  sql: Sql,
  schema: string,
  mode: 'READ ONLY' | 'READ WRITE',
  settings: Record<string, string>,
  work: (rows: Rows) => Promise<T>,
): Promise<T> {
  return inTransaction(sql, async () => {
    await sql.query(`SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, ${mode}`)
    await sql.query(`SET LOCAL search_path = ${quoteName(schema)}, pg_temp`)
    await sql.query(`SELECT ${SHARD_SCHEMA}.set_local(key, value) FROM json_each_text($1)`, [
      { ...SETTINGS, ...settings },
    ])
    const tables = await readTables(sql, schema)
    return work({ sql, schema, tables, distributed: await isDistributed(sql, schema) })
  })
}

/** Old rows need not meet a constraint that is NOT VALID, and foreign keys are quicker checked at once. */
async function loading(sql: Sql, schema: string, load: () => Promise<void>): Promise<void> {
  const constraints = await selectIn<{ drop: string; add: string }>(
    sql,
    schema,
    `SELECT format('ALTER TABLE %s DROP CONSTRAINT %I', r.oid::regclass, conname) AS drop,
       format('ALTER TABLE %s ADD CONSTRAINT %I %s', r.oid::regclass, conname, pg_get_constraintdef(k.oid)) AS add
     FROM relations r JOIN pg_constraint k ON conrelid = r.oid
     WHERE (contype = 'f' OR NOT convalidated) AND conparentid = 0 AND coninhcount = 0 ORDER BY k.oid`,
  )
  await runScript(
    sql,
    constraints.map(({ drop }) => drop),
  )
  await load()
  // Without statistics the planner would take the tables for empty.
  const tables = await readTables(sql, schema)
  await runScript(sql, [
    ...tables.map(({ name }) => `ANALYZE ${quoteName(schema)}.${quoteName(name)}`),
    ...constraints.map(({ add }) => add),
  ])
}

/** As the owner, since only the owner may write them. */
export function copySharedRows(original: Sql, copy: Site): Promise<void> {
  const { sql, sharedSchema: schema } = copy
  return loading(sql, schema, () =>
    withTables(original, schema, 'READ ONLY', {}, (source) =>
      withTables(sql, schema, 'READ WRITE', {}, async (target) => {
        await sql.query(`SET LOCAL search_path = ${sharedPath(copy)}`)
        await replaceAll(target, () =>
          copyRows(source, target).then(() => readForeignCounters(source)),
        )
      }),
    ),
  )
}

async function countersOf(source: Rows, owner: Sql): Promise<Counters> {
  const isGuarded = 'SELECT WHERE to_regproc($1) IS NOT NULL'
  return (await owner.query(isGuarded, [`${SHARD_SCHEMA}.next_of`])).rowCount
    ? readCounters(source)
    : readForeignCounters({ ...source, sql: owner })
}

/** As the restricted login, and in one snapshot, which holds up no write. */
export async function copyTenantRows(
  owner: Sql,
  { id, placement }: Placed,
  copy: Site,
): Promise<void> {
  const { shard, schema, dataKey } = placement
  const { url } = await tenantLogin(shard)
  const settings = { 'app.data_key': dataKey(), 'app.copying': 'on' }

  async function copyFrom(source: Rows): Promise<void> {
    // A pooled tenant that has left would look empty, and pass.
    const isHere = `SELECT FROM ${SHARD_SCHEMA}.placements WHERE tenant_id = $1 AND schema_name = $2`
    if (!(await source.sql.query(isHere, [id, schema])).rowCount)
      throw new SetupError('It has been moved or removed meanwhile.')
    await withRows(copy, 'write', (target) =>
      replaceAll(target, () => copyRows(source, target).then(() => countersOf(source, owner))),
    )
  }
  await loading(copy.sql, schema, () =>
    withConnection(url, (sql) => withTables(sql, schema, 'READ ONLY', settings, copyFrom)),
  )
}
