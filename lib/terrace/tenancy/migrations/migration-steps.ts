import { as, type Node, type Statement, tryParse } from '@/lib/terrace/foundation/db/sql/parser'
import { match, rewrite, tokenize } from '@/lib/terrace/foundation/db/sql/tokens'

/** Statements that commit together, or one that must run outside a transaction. */
export type MigrationStep = { statements: Statement[]; isAlone: boolean }

type Situation = {
  /** Whether a statement may as well hold up the others, because nobody is waiting. */
  mayBlock: (node: Node) => boolean
  /** What runs in the last transaction, after the statements. */
  data?: string
}

function needsNoTransaction({ node, sql }: Statement): boolean {
  if ('ReindexStmt' in node) return /\bconcurrently\b/i.test(sql)
  const index = as('IndexStmt', node) ?? as('DropStmt', node)
  return Boolean(index?.concurrent ?? as('VacuumStmt', node)?.is_vacuumcmd)
}

function inPlaceOfConcurrently(statement: Statement, text: string): Statement {
  const sql = rewrite(statement.sql, (token) => {
    if (token.word === 'concurrently') token.text = text
  })
  return { ...statement, sql, node: tryParse(sql) ?? statement.node }
}

/** Nothing records that a step outside a transaction has finished, so it must bear repeating. */
function repeatable(statement: Statement): Statement {
  const [create, drop] = [as('IndexStmt', statement.node), as('DropStmt', statement.node)]
  if (create && !create.if_not_exists)
    return inPlaceOfConcurrently(statement, 'CONCURRENTLY IF NOT EXISTS')
  return drop && !drop.missing_ok
    ? inPlaceOfConcurrently(statement, 'CONCURRENTLY IF EXISTS')
    : statement
}

/** The labels that it adds to enums, with no quotes. */
function newLabels({ sql }: Statement): string[] {
  if (!/add\s+value/i.test(sql)) return []
  return tokenize(sql).flatMap((token) => {
    const words =
      match(token, 'add', 'value', "'") ?? match(token, 'add', 'value', 'if', 'not', 'exists', "'")
    return words?.at(-1)?.text.slice(1, -1) ?? []
  })
}

const CHANGES_ROWS = /^(insert|update|delete|merge|with|do|create\s+temp)/i

/**
 * A migration is one transaction, as far as PostgreSQL allows: a new enum label must be committed
 * before it is used, and a COMMIT of its own is kept where rows were changed before it. The last
 * step is always a transaction.
 */
export function stepsOf(
  statements: Statement[],
  { mayBlock, data = '' }: Situation,
): MigrationStep[] {
  const steps: MigrationStep[] = []
  let open: Statement[] = []
  let labels: string[] = []
  let isCommitDue = false

  const usesLabel = (sql: string): boolean =>
    labels.some((label) => sql.includes(label) || /enum_(range|first|last)/i.test(sql))
  function commit(): void {
    if (open.length > 0) steps.push({ statements: open, isAlone: false })
    ;[open, labels, isCommitDue] = [[], [], false]
  }

  for (const statement of statements) {
    const { node, sql } = statement
    const control = as('TransactionStmt', node)?.kind ?? ''
    if (/COMMIT/.test(control))
      isCommitDue = labels.length > 0 || open.some((each) => CHANGES_ROWS.test(each.sql))
    if (/BEGIN|START|COMMIT/.test(control)) continue
    if (isCommitDue || (!('AlterEnumStmt' in node) && usesLabel(sql))) commit()

    if (!needsNoTransaction(statement)) open.push(statement)
    else if (!mayBlock(node)) {
      commit()
      steps.push({ statements: [repeatable(statement)], isAlone: true })
    } else if (!('VacuumStmt' in node)) open.push(inPlaceOfConcurrently(statement, ''))
    labels.push(...newLabels(statement))
  }
  if (data && usesLabel(data)) commit()
  return [...steps, { statements: open, isAlone: false }]
}

/** What its checksum is taken of. */
export const sourceOf = (step?: MigrationStep): string =>
  step?.statements.map(({ source }) => `${source}\n;`).join('') ?? ''
