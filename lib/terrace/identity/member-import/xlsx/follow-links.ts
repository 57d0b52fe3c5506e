import { cellsOf, type Row } from '../table/rows'
import { tidy } from '../tidy'
import type { Sheet } from './read-sheet'
import type { Relation } from './relations'

/**
 * Writes out the email behind a linked name, in rows that show none. An email that shows always
 * wins, because Excel keeps the old link when a cell is typed over. The targets are loaded only if
 * needed: Excel links every typed email, and 10,000 links take 2 MB of the limit.
 */
export function followLinks({ rows, links }: Sheet, load: () => Map<string, Relation>): Row[] {
  const withoutEmail = rows.filter((row) => !cellsOf(row).some((cell) => cell.includes('@')))
  const cellsByLine = new Map(withoutEmail.map(({ line, cells }) => [line, cells]))
  let relations: Map<string, Relation> | undefined

  for (const link of links) {
    const cells = cellsByLine.get(link.line)
    if (!cells) continue
    const url = 'url' in link ? link.url : (relations ??= load()).get(link.id)?.target
    const mailto = /^mailto:[^?]{1,320}/i.exec(url ?? '')?.[0]
    if (!mailto) continue

    cells.set(link.column, tidy(`${cells.get(link.column) ?? ''} <${mailto}>`))
    cellsByLine.delete(link.line)
  }
  return rows
}
