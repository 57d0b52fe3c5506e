// What a column with no heading holds, going by its cells.
import { count } from '../count'
import { fold } from '../tidy'
import type { Column } from './rows'

export type IsRole = (cell: string) => boolean

/** Anything beyond ASCII counts as a letter, so that a garbled name is reported and not skipped. */
const NAME = /^[a-z\P{ASCII}][a-z\P{ASCII} .,'`"()-]*$/iu

export function roleMatcher(knownRoles: string[]): IsRole {
  const roles = new Set(knownRoles.map(fold).filter(Boolean))
  return (cell) => roles.has(fold(cell))
}

/** A column of whole names, or else first names and the last names beside them. */
export function guessName(columns: Column[]): number[] {
  const candidates = columns.filter((column) => mostly(column, (cell) => NAME.test(cell)))
  const whole = candidates.find((column) => mostly(column, (cell) => cell.includes(' ')))
  if (whole) return [whole.index]

  const [first, second] = candidates
  if (!first) return []
  return second?.index === first.index + 1 ? [first.index, second.index] : [first.index]
}

export function mostly({ cells }: Column, matches: (cell: string) => boolean): boolean {
  return count(cells, matches) >= cells.length / 2
}
