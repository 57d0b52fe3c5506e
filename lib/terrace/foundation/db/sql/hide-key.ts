import { createHash } from 'node:crypto'
import pg from 'pg'
import { KEY } from './table-shapes'

export const NO_KEY = '00000000-0000-0000-0000-000000000000'

/** What marks a pooled tenant's rows. The same as `terrace.tag` in SQL. */
export function tagOf(key: string): string {
  const hash = createHash('sha256').update(key.replaceAll('-', ''), 'hex').digest('hex')
  return hash.replace(/^(.{8})(.{4}).(.{3})(.{4})(.{12}).*/, '$1-$2-8$3-$4-$5')
}

/** Takes the column out of what `SELECT *` or `json_agg(row)` gave. Rows are arrays. */
export function hideKey(result: pg.QueryResult<unknown[]>, value: string): void {
  const isShown = result.fields.map(
    ({ name, dataTypeID }) => name !== KEY || dataTypeID !== Number(pg.types.builtins.UUID),
  )
  if (isShown.includes(false)) {
    result.fields = result.fields.filter((_, index) => isShown[index])
    result.rows = result.rows.map((row) => row.filter((_, index) => isShown[index]))
  }
  for (const row of result.rows) hideIn(row, value)
}

function hideIn(cells: unknown[], value: string): void {
  for (let index = 0; index < cells.length; index++) {
    const cell = cells[index]
    if (Array.isArray(cell)) hideIn(cell, value)
    if (typeof cell !== 'string' || !cell.includes(value)) continue
    const member = `"${KEY}": ?"${value}"`
    cells[index] = cell
      .replace(new RegExp(`, ?${member}|${member}(, ?)?`, 'g'), '')
      .replaceAll(value, NO_KEY)
  }
}

/** An error from the server may quote a whole row, and is logged. */
export function hideKeyInError(error: unknown, key: string): void {
  if (!(error instanceof pg.DatabaseError)) return
  for (const part of ['message', 'detail', 'hint', 'where', 'stack'] as const)
    if (error[part]) error[part] = error[part].replaceAll(key, NO_KEY)
}
