import type { Row } from '../table/rows'
import { tidy } from '../tidy'

/** As many as a spreadsheet has. */
const MAX_COLUMNS = 16_384

export interface Split {
  rows: Row[]
  /** The first line on which a quotation mark is left open. */
  unclosedQuote?: number
}

interface Cell {
  text: string
  /** Where the separator or line break after it is. */
  end: number
  lineBreaks?: number
  unclosed?: boolean
}

/**
 * Splits CSV as people write it: rows may differ in length, and spaces may surround quotes.
 * csv-parse builds an Error for each row of another length, which takes minutes on a large file.
 */
export function splitRows(text: string, separator: string, maxRows: number): Split {
  const split: Split = { rows: [] }
  let row: Row = { line: 1, cells: new Map() }
  let line = 1
  let column = 0

  for (let at = 0; at <= text.length && split.rows.length < maxRows; at++) {
    const cell = readCell(text, at, separator)
    const value = column < MAX_COLUMNS && tidy(cell.text.trim())
    if (value) row.cells.set(column, value)
    if (cell.unclosed) split.unclosedQuote ??= line
    line += cell.lineBreaks ?? 0
    column++
    at = cell.end
    if (text[at] === separator) continue

    if (row.cells.size > 0) {
      split.rows.push(row)
      row = { line, cells: new Map() }
    }
    row.line = ++line
    column = 0
  }
  return split
}

function readCell(text: string, start: number, separator: string): Cell {
  const plainEnd = endOfCell(text, start, separator)
  const plain = { text: text.slice(start, plainEnd), end: plainEnd }
  if (!plain.text.trimStart().startsWith('"')) return plain

  const open = text.indexOf('"', start)
  const close = closingQuote(text, open)
  if (close < 0) return { ...plain, unclosed: true }

  const end = endOfCell(text, close, separator)
  const quoted = text.slice(open + 1, close)
  const lineBreaks = quoted.split('\n').length - 1
  const isWhole = text.slice(close + 1, end).trim() === ''
  if (isWhole) return { text: quoted.replaceAll('""', '"'), end, lineBreaks }

  // Text after the quotes: either `"Doe, Jane" <…>`, or we ran into the quotes of a later row.
  return lineBreaks === 0 ? { text: text.slice(open, end), end } : { ...plain, unclosed: true }
}

function endOfCell(text: string, start: number, separator: string): number {
  let at = start
  while (at < text.length && text[at] !== separator && text[at] !== '\n') at++
  return at
}

function closingQuote(text: string, open: number): number {
  let at = text.indexOf('"', open + 1)
  while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2)
  return at
}
