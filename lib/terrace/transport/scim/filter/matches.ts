import { type Fields, isFields } from '../values'
import type { Compare, Condition } from './bind-filter'
import type { Comparison } from './parse-filter'

const tests: Record<Comparison, (found: string, wanted: string) => boolean> = {
  eq: (found, wanted) => found === wanted,
  ne: (found, wanted) => found !== wanted,
  co: (found, wanted) => found.includes(wanted),
  sw: (found, wanted) => found.startsWith(wanted),
  ew: (found, wanted) => found.endsWith(wanted),
  gt: (found, wanted) => found > wanted,
  ge: (found, wanted) => found >= wanted,
  lt: (found, wanted) => found < wanted,
  le: (found, wanted) => found <= wanted,
}

function compare({ op, attribute, value }: Compare, found: unknown): boolean {
  if (typeof found !== 'string' && typeof found !== 'boolean') return op === 'ne'
  const fold = (each: string | boolean): string =>
    attribute.caseExact ? String(each) : String(each).toLowerCase()
  return tests[op](fold(found), fold(value))
}

/** For the entries that a PATCH path picks. Lists of resources are filtered in SQL. */
export function matches(condition: Condition, fields: Fields): boolean {
  switch (condition.op) {
    case 'and':
      return matches(condition.left, fields) && matches(condition.right, fields)
    case 'or':
      return matches(condition.left, fields) || matches(condition.right, fields)
    case 'not':
      return !matches(condition.condition, fields)
    case 'pr':
      return fields[condition.attribute.name] !== undefined
    case 'within': {
      const { name, multiValued } = condition.attribute
      const entries = [fields[name] ?? (multiValued ? [] : {})].flat().filter(isFields)
      return entries.some((entry) => matches(condition.condition, entry))
    }
    default:
      return compare(condition, fields[condition.attribute.name])
  }
}
