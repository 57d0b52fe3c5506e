import { as, kindOf, type Statement } from '@/lib/terrace/foundation/db/sql/parser'
import { innerStatements, type Token, tokenize } from '@/lib/terrace/foundation/db/sql/tokens'

/**
 * The pooled schema's structure changes once, as the owner. Its rows change for one tenant at a
 * time, under row security. A statement that does both can run only while there are no tenants.
 */
export type Effect = { structure: boolean; rows: boolean }

export const CHANGES_STRUCTURE = /^(create|alter|drop|comment|grant|revoke)$/
export const CHANGES_ROWS = /^(insert|update|delete|merge|with|truncate|perform|call)$/

/** The first word of the SQL that an EXECUTE is given, if that is written out. */
function executed({ next }: Token): string {
  const text = next.word === 'format' ? next.next.next : next
  return (
    (text.word === "'" && /^(?:\$\w*\$|e?')\s*(\w+)/i.exec(text.text)?.[1]?.toLowerCase()) || ''
  )
}

/** Whether it follows FROM or JOIN, and is neither the catalog nor a function. */
const isTable = ({ name, previous, next }: Token): boolean =>
  Boolean(name) &&
  /^(from|join)$/.test(previous.word) &&
  previous.previous.word !== 'distinct' &&
  !/^(pg_|information_schema$)/.test(name ?? '') &&
  !['(', '.'].includes(next.word)

export function effectOfBody(sql: string): Effect {
  const tokens = tokenize(sql)
  const inner = innerStatements(tokens)
  const words = inner.map(([first]) => (first.word === 'execute' ? executed(first) : first.word))
  const ofStructure = new Set(inner.filter(([{ word }]) => CHANGES_STRUCTURE.test(word)).flat())
  const isUnknown = words.includes('')
  return {
    structure: isUnknown || words.some((word) => CHANGES_STRUCTURE.test(word)),
    rows:
      isUnknown ||
      words.some((word) => CHANGES_ROWS.test(word)) ||
      tokens.some((token) => isTable(token) && !ofStructure.has(token)) ||
      inner.some(([first]) => first.word === 'execute' && executed(first) === 'select'),
  }
}

/** Whether it runs one of these functions, and does not just name it for a trigger or a default. */
const callsAtOnce = (sql: string, functions: string[]): boolean =>
  tokenize(sql).some(
    ({ name = '', previous, next }) =>
      functions.includes(name) &&
      next.word === '(' &&
      !/(function|procedure|set default)$/.test(`${previous.previous.word} ${previous.word}`),
  )

export function effectOf({ node, sql }: Statement, tableFunctions: string[] = []): Effect {
  if ('DoStmt' in node) {
    const { structure, rows } = effectOfBody(sql)
    return { structure, rows: rows || !structure || callsAtOnce(sql, tableFunctions) }
  }
  const copy = as('CreateTableAsStmt', node)
  const isBoth =
    'TruncateStmt' in node ||
    ('AlterTableStmt' in node && callsAtOnce(sql, tableFunctions)) ||
    (copy && copy.objtype !== 'OBJECT_MATVIEW') ||
    as('SelectStmt', node)?.intoClause ||
    as('CreateStmt', node)?.relation?.relpersistence === 't'
  if (isBoth) return { structure: true, rows: true }
  const rows = /^(Insert|Update|Delete|Merge|Select|Call)Stmt$/.test(kindOf(node))
  return { structure: !rows, rows }
}

/** Whether it could leave rows, or a counter, in a schema that had none. */
export function maySeed(statement: Statement): boolean {
  const { node, sql } = statement
  if (/^(Update|Delete|Truncate)Stmt$/.test(kindOf(node))) return /\binsert\b/i.test(sql)
  return effectOf(statement).rows
}
