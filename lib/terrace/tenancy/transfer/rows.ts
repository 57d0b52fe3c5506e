import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { quoteName } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { rowsOf, type Table } from './tables'
import type { Rows } from './with-rows'

// A row travels as a line of JSON: an array with each column as PostgreSQL's own text, or null.
// No value is parsed on the way, so none of any type can change.

export const BATCH_BYTES = MEGABYTE / 2
export const BATCH_ROWS = 2000

export const namesOf = ({ columns }: Table): string[] => columns.map(({ name }) => name)

export function lineOf(names: string[], prefix = ''): string {
  const values = names.map((name) => `${prefix}${quoteName(name)}::text`)
  return `array_to_json(ARRAY[${values.join(', ')}]::text[])::text`
}

/** A row's key as a line. Where a table has no key, the whole row stands for it. */
export const keyOf = (table: Table, prefix = ''): string =>
  lineOf(table.key.length > 0 ? table.key : namesOf(table), prefix)

/**
 * What follows FROM, with its parameter added to `values`. Keys are compared by value, which finds
 * the index, and as text, which tells 1.0 from 1.00. The offset keeps the casts out of the
 * comparison, where row security would not let them use an index.
 */
export function selection(table: Table, values: unknown[]): string {
  const { key, columns, only } = table
  if (!only) return rowsOf(table)
  const typed = key.map(
    (name, index) =>
      `(line::jsonb ->> ${index})::${columns.find((each) => each.name === name)?.type}`,
  )
  return `${rowsOf(table)} WHERE (${[...key.map(quoteName), keyOf(table)].join()})
    IN (SELECT ${[...typed, 'line'].join()} FROM unnest($${values.push(only)}::text[]) line OFFSET 0)`
}

/** In batches of about half a megabyte, each fetched when the one before has been taken. */
export async function* readRows({ sql }: Rows, table: Table): AsyncGenerator<string[]> {
  const values: unknown[] = []
  const query = `SELECT ${lineOf(namesOf(table))} AS line FROM ${selection(table, values)}`
  await sql.query(`DECLARE lines NO SCROLL CURSOR FOR ${query}`, values)
  // Small files may be followed by large ones, which the rows before give no warning of.
  const most = table.columns.some(({ type }) => type === 'bytea') ? 32 : BATCH_ROWS
  for (let count = 8; ;) {
    const { rows } = await sql.query<{ line: string }>(`FETCH ${count} FROM lines`)
    // Taken out of the result, which lives on until a full collection and would keep them as long.
    const lines = rows.splice(0).map(({ line }) => line)
    if (lines.length > 0) yield lines
    if (lines.length < count) break
    const bytes = lines.reduce((sum, line) => sum + line.length, 0)
    count = Math.min(Math.ceil((count * BATCH_BYTES) / bytes), count * 8, most)
  }
  await sql.query('CLOSE lines')
}

/** The expressions that turn a line, as `jsonb`, into a row. */
function valuesOf(table: Table, line: string): string {
  const values = table.columns.map(({ type }, index) => `(${line} ->> ${index})::${type}`)
  return [...(table.needsKey ? ["current_setting('app.data_key')::uuid"] : []), ...values].join(
    ', ',
  )
}

export async function writeRows(
  { sql, distributed }: Rows,
  table: Table,
  lines: string[],
): Promise<void> {
  const names = [
    ...(table.needsKey ? ['data_key'] : []),
    ...table.columns.map(({ name }) => quoteName(name)),
  ]
  const insert = `INSERT INTO ${quoteName(table.name)} (${names.join(', ')}) OVERRIDING SYSTEM VALUE`
  if (distributed) {
    // Citus would run INSERT ... SELECT as a COPY, which row security refuses.
    const rows = lines.map((_, index) => `(${valuesOf(table, `$${index + 1}::jsonb`)})`)
    await sql.query(`${insert} VALUES ${rows.join(', ')}`, lines)
  } else {
    await sql.query(
      `${insert} SELECT ${valuesOf(table, 'line')} FROM jsonb_array_elements($1::jsonb) AS line`,
      [`[${lines.join(',')}]`],
    )
  }
}

export async function copyRows(
  from: Rows,
  to: Rows,
  { onRows }: { onRows?: (count: number) => unknown } = {},
): Promise<void> {
  for (const table of from.tables) {
    // Only one side may have a column for the key, and each has its own names for types.
    const into = to.tables.find(({ name }) => name === table.name)
    if (!into || namesOf(into).join() !== namesOf(table).join())
      throw new SetupError(`The table ${table.name} is not the same on both sides. See: doctor`)
    for await (const lines of readRows(from, table)) {
      await writeRows(to, into, lines)
      await onRows?.(lines.length)
    }
  }
}

/** One statement, so foreign keys are checked only when all of the rows are gone. */
export async function deleteRows({ sql, tables }: Rows): Promise<void> {
  const values: unknown[] = []
  const deletes = tables.map(
    (table, index) => `_deleted_${index} AS (DELETE FROM ${selection(table, values)})`,
  )
  if (deletes.length > 0) await sql.query(`WITH ${deletes.join(', ')} SELECT`, values)
}

export async function countRows({ sql, tables }: Rows): Promise<number[]> {
  const counts = tables.map((table) => `(SELECT count(*) FROM ${rowsOf(table)})`)
  const query = `SELECT ARRAY[${counts.join()}]::float8[] AS counts`
  return (await sql.query<{ counts: number[] }>(query)).rows[0]?.counts ?? []
}
