// Copies a database that one customer had to itself into a tenant.
import {
  asOwner,
  inTransaction,
  quoteName,
  type Sql,
  withConnection,
} from '@/lib/terrace/foundation/db/owner'
import { type Placed, SHARED_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { readHistory } from '@/lib/terrace/tenancy/migrations/history'
import { describeTable } from '@/lib/terrace/tenancy/migrations/prisma-models'
import { readForeignCounters } from './counters'
import { analyse, copyChecked, type CopyWatcher } from './replace-all'
import { readRows } from './rows'
import { readTables, type Table } from './tables'
import { type Rows, SETTINGS, withRows } from './with-rows'

export type Imported = {
  /** How many rows each table had. */
  tables: Record<string, number>
  /** The source's tables that every tenant shares here, and that were therefore not copied. */
  shared: string[]
}

export type Source = { url: URL; schema: string }

/** One snapshot, so that the old app can work on meanwhile. */
export function withSource<T>(
  { url, schema }: Source,
  work: (source: Rows) => Promise<T>,
): Promise<T> {
  async function read(sql: Sql): Promise<T> {
    await sql.query('SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY')
    // With that setting, a policy that would hide rows is an error.
    await sql.query('SELECT set_config(key, value, true) FROM json_each_text($1)', [
      { ...SETTINGS, search_path: quoteName(schema), row_security: 'off' },
    ])
    const found = await sql.query('SELECT WHERE current_schema() IS NOT NULL')
    const tables = found.rowCount ? await readTables(sql, schema) : []
    const own = tables.filter(({ name }) => name !== '_prisma_migrations')
    if (own.length === 0)
      throw new SetupError(`That database has no tables in a schema "${schema}".`)
    return work({ sql, schema, tables: own, distributed: false })
  }
  return withConnection(url, (sql) => inTransaction(sql, () => read(sql)))
}

function differences(table: Table, wanted?: Table): string[] {
  if (!wanted) return [`The source has a table ${table.name}, which no migration makes.`]
  const lacking = (a: Table, b: Table): string[] =>
    a.columns
      .map(({ name }) => name)
      .filter((name) => !b.columns.some((each) => each.name === name))
  return [
    ...lacking(table, wanted).map(
      (name) => `The source has a column ${name} that the ${describeTable(table.name)} lacks.`,
    ),
    ...lacking(wanted, table).map(
      (name) => `The source lacks the column ${name} of the ${describeTable(table.name)}.`,
    ),
  ]
}

/** The imported rows will refer to this shard's copy, so it must say the same. Times of seeding may differ. */
async function sharedDifferences(
  source: Rows,
  target: Rows,
  table: Table,
  shared: Table,
): Promise<string[]> {
  const columns = table.columns.filter(
    ({ name, type }) =>
      !type.startsWith('timestamp') && shared.columns.some((each) => each.name === name),
  )
  const missing = new Set<string>()
  for await (const lines of readRows(source, { ...table, columns }))
    for (const line of lines) missing.add(line)
  for await (const lines of readRows(target, { ...table, columns }))
    for (const line of lines) missing.delete(line)
  const [first] = missing
  if (!first) return []
  const names = columns.map(({ name }) => name).join(', ')
  return [
    `The shared ${describeTable(table.name)} lacks ${missing.size} of the source's rows, such as (${names}) = ${first.slice(0, 200)}. Seed them, or change the source.`,
  ]
}

/** Tables that the source lacks, such as the platform's own, are left as they are. */
export async function importRows(
  { placement }: Placed,
  source: Rows,
  watcher: CopyWatcher,
): Promise<Imported> {
  const sharedTables = await asOwner(placement.shard, async (sql) =>
    (await readHistory(sql, SHARED_SCHEMA)) ? readTables(sql, SHARED_SCHEMA) : [],
  )
  const isShared = ({ name }: Table): boolean => sharedTables.some((each) => each.name === name)
  const tables = source.tables.filter((table) => !isShared(table))

  const digests = await withRows(placement, 'write', async (target) => {
    const twinOf = ({ name }: Table): Table | undefined =>
      target.tables.find((each) => each.name === name)
    const causes = tables.flatMap((table) => differences(table, twinOf(table)))
    for (const shared of sharedTables) {
      const table = source.tables.find(({ name }) => name === shared.name)
      if (table) causes.push(...(await sharedDifferences(source, target, table, shared)))
    }
    if (causes.length > 0)
      throw new SetupError(
        ['The source must have the same models and shared data.', ...causes].join('\n'),
      )

    const into = { ...target, tables: tables.flatMap((table) => twinOf(table) ?? []) }
    return copyChecked({ ...source, tables }, into, await readForeignCounters(source), watcher)
  })
  await analyse(placement, tables)
  return {
    tables: Object.fromEntries(digests.map(({ table, count }) => [table, count])),
    shared: source.tables.filter(isShared).map(({ name }) => name),
  }
}
