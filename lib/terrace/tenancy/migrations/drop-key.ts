// A model that gives up `dataKey` gets a migration that drops the column. The pooled schema still
// needs it, and so does the release that is running. So it is hidden, and the table counts as plain.
// Dropping it a second time removes it where a tenant has a schema of its own.
import { as, type Node, type Statement } from '@/lib/terrace/foundation/db/sql/parser'
import { KEY, readShapes } from '@/lib/terrace/foundation/db/sql/table-shapes'
import type { Site } from './isolation/site'
import { markHidden, toSql } from './pooled/translate-structure'

function isDropOfKey(change: Node): boolean {
  const { subtype, name } = as('AlterTableCmd', change) ?? {}
  return subtype === 'AT_DropColumn' && name === KEY
}

export const dropsKey = ({ node }: Statement): boolean =>
  as('AlterTableStmt', node)?.cmds?.some(isDropOfKey) ?? false

/** Gives each change a statement of its own, in a statement that drops the key among others. */
export function partDropOfKey(statement: Statement): Statement[] {
  const alter = as('AlterTableStmt', statement.node)
  if (!alter?.cmds || !dropsKey(statement)) return [statement]
  return alter.cmds.map((change) => {
    const node = { AlterTableStmt: { ...alter, cmds: [change] } }
    return { ...statement, node, sql: toSql(node) }
  })
}

/** The statements that take the place of one that only drops the key. */
export async function inPlaceOfDrop(
  { sql, isPooled }: Site,
  statement: Statement,
): Promise<string[]> {
  const table = as('AlterTableStmt', statement.node)?.relation?.relname ?? ''
  const key = (await readShapes(sql)).get(table)?.key
  if (key !== 'declared') return key && isPooled ? [] : [statement.sql]
  return [markHidden(table)]
}
