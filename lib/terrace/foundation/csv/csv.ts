import { stringify } from 'csv-stringify/sync'

export type Cell = string | number | Date | null | undefined

/** An exact amount, which a spreadsheet should take as a number even when it is negative. */
const AMOUNT = /^-?\d+\.\d+$/

/** Spreadsheets skip leading white space, and some take the full-width signs too. */
const FORMULA = /^[\t\r\n]|^\s*[=+\-@＝＋－＠]/

function toText(cell: Cell): string {
  // In UTC, and in the form that Excel reads as a date in every language.
  if (cell instanceof Date) return cell.toISOString().slice(0, 19).replace('T', ' ')
  if (typeof cell !== 'string') return String(cell ?? '')
  return FORMULA.test(cell) && !AMOUNT.test(cell) ? `'${cell}` : cell
}

/** Without it, Excel reads UTF-8 as the local code page. */
export const BYTE_ORDER_MARK = '\uFEFF'

/** Every cell is quoted, so that it stays one cell where the separator is a semicolon. */
export function toCsv(rows: Cell[][]): string {
  return stringify(
    rows.map((row) => row.map(toText)),
    { quoted: true, record_delimiter: 'windows' },
  )
}
