import pg from 'pg'
import { KEY } from './table-shapes'

const NO_KEY = '00000000-0000-0000-0000-000000000000'

/** Takes the data key out of what `SELECT *` or `json_agg(row)` gave. Rows are arrays. */
export function hideKey(result: pg.QueryResult<unknown[]>, key: string): void {
  const isShown = result.fields.map(
    ({ name, dataTypeID }) => name !== KEY || dataTypeID !== Number(pg.types.builtins.UUID),
  )
  if (isShown.includes(false)) {
    result.fields = result.fields.filter((_, index) => isShown[index])
    result.rows = result.rows.map((row) => row.filter((_, index) => isShown[index]))
  }

  for (const row of result.rows) {
    for (const [index, cell] of row.entries()) row[index] = withoutKey(cell, key)
  }
}

function withoutKey(cell: unknown, key: string): unknown {
  if (Array.isArray(cell)) return cell.map((each) => withoutKey(each, key))
  if (typeof cell !== 'string' || !cell.includes(key)) return cell
  const member = `"${KEY}": ?"${key}"`
  return cell.replace(new RegExp(`, ?${member}|${member}(, ?)?`, 'g'), '').replaceAll(key, NO_KEY)
}
