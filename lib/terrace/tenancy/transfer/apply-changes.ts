// Brings a copy up to date with the rows that have changed. Only foreign keys' checks can be put
// off. Their actions and unique indexes cannot, so rows are updated in place where that sets off
// neither. The rest are deleted with all that refers to them, and copied again.
import { quoteName, sqlState } from '@/lib/terrace/foundation/db/owner'
import type { Constraints } from './constraints'
import { compareRows } from './digests'
import { copyRows, deleteRows, keyOf, lineOf, namesOf, readRows, selection } from './rows'
import { rowsOf, type Table } from './tables'
import type { Changes } from './tracking'
import type { Rows } from './with-rows'

const CONFLICTS = ['23505', '23P01']

/** Only these rows, in the tables that have any. */
function narrow(rows: Rows, ...lists: Changes[]): Rows {
  const tables = rows.tables.map((table) => ({
    ...table,
    only: [...new Set(lists.flatMap((keys) => keys.get(table.name) ?? []))],
  }))
  return { ...rows, tables: tables.filter(({ only }) => only.length > 0) }
}

async function selectKeys({ sql }: Rows, query: string, values: unknown[]): Promise<string[]> {
  return (await sql.query<{ key: string }>(query, values)).rows.map(({ key }) => key)
}

/** Updates the rows that are there and keep their values in the `kept` columns, and returns their keys. */
async function update(
  target: Rows,
  table: Table,
  lines: string[],
  kept: string[] = [],
): Promise<string[]> {
  const same = namesOf(table).filter((name) => kept.includes(name) || table.key.includes(name))
  const free = namesOf(table).filter((name) => !same.includes(name))
  if (table.key.length === 0 || free.length === 0) return []

  const fresh = table.columns.map(
    ({ name, type }, index) => `(line ->> ${index})::${type} AS ${quoteName(name)}`,
  )
  const matches = table.key.map(quoteName).map((name) => `_old.${name} = _new.${name}`)
  return selectKeys(
    target,
    `UPDATE ${rowsOf(table)} _old SET ${free
      .map(quoteName)
      .map((name) => `${name} = _new.${name}`)
      .join()}
     FROM (SELECT ${fresh.join()} FROM jsonb_array_elements($1::jsonb) line OFFSET 0) _new
     WHERE ${matches.join(' AND ')} AND ${lineOf(same, '_old.')} = ${lineOf(same, '_new.')}
     RETURNING ${keyOf(table, '_old.')} AS key`,
    [`[${lines.join()}]`],
  )
}

/** If rows have traded a unique value, only those that keep all of theirs are updated. */
async function updateInPlace(
  target: Rows,
  table: Table,
  lines: string[],
  { fixed, unique }: Constraints,
): Promise<string[]> {
  await target.sql.query('SAVEPOINT in_place')
  const keys = await update(target, table, lines, fixed.get(table.name)).catch(async (error) => {
    if (!CONFLICTS.includes(sqlState(error) ?? '')) throw error
    await target.sql.query('ROLLBACK TO in_place')
    return update(target, table, lines, unique.get(table.name))
  })
  await target.sql.query('RELEASE in_place')
  return keys
}

/** Those of the rows that the copy has, and every row that refers to one of them, however far away. */
async function withReferrers(
  target: Rows,
  keys: Changes,
  { references }: Constraints,
): Promise<Changes> {
  const found = new Map(target.tables.map(({ name }) => [name, new Set<string>()]))
  const queue: Table[] = []
  async function find(table: Table, from: string, values: unknown[]): Promise<void> {
    const known = found.get(table.name) ?? new Set()
    const all = await selectKeys(target, `SELECT ${keyOf(table)} AS key FROM ${from}`, values)
    const only = all.filter((key) => !known.has(key) && known.add(key))
    if (only.length > 0) queue.push({ ...table, only })
  }

  for (const table of narrow(target, keys).tables) {
    const values: unknown[] = []
    await find(table, selection(table, values), values)
  }
  for (const parent of queue)
    for (const { child, columns, targets } of references.filter(
      (each) => each.parent === parent.name,
    )) {
      const table = target.tables.find(({ name }) => name === child)
      const values: unknown[] = []
      const parents = `SELECT ${targets} FROM ${selection(parent, values)}`
      if (table) await find(table, `${rowsOf(table)} WHERE (${columns}) IN (${parents})`, values)
    }
  return new Map([...found].map(([name, set]) => [name, [...set]]))
}

/** Ends by comparing the count and checksum of every row that it has touched. */
export async function applyChanges(
  source: Rows,
  target: Rows,
  changes: Changes,
  constraints: Constraints,
): Promise<void> {
  const rest: Changes = new Map()
  for (const table of narrow(source, changes).tables) {
    const twin = target.tables.find(({ name }) => name === table.name) ?? table
    const keys = new Set(table.only)
    for await (const lines of readRows(source, table))
      for (const key of await updateInPlace(target, twin, lines, constraints)) keys.delete(key)
    rest.set(table.name, [...keys])
  }

  const stale = await withReferrers(target, rest, constraints)
  await deleteRows(narrow(target, stale))
  await copyRows(narrow(source, rest, stale), target)
  await compareRows(narrow(source, changes, stale), narrow(target, changes, stale))
}
