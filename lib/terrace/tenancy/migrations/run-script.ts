import { isCitus } from '@/lib/terrace/foundation/db/citus'
import { quoteName, type Sql } from '@/lib/terrace/foundation/db/owner'
import { as, findAll, type Statement } from '@/lib/terrace/foundation/db/sql/parser'

/**
 * Runs several statements in one round trip. Citus gets them one by one, because for each change of
 * structure it sends its workers the whole text that the change came in.
 */
export async function runScript(sql: Sql, statements: string[]): Promise<void> {
  if (statements.length === 0) return
  for (const part of (await isCitus(sql)) ? statements : [statements.join('\n;')])
    await sql.query(part)
}

/** Further along the path a DROP ... IF EXISTS could find the host's table of that name, or a shared one. */
export function withinSchema(
  { schema, searchPath }: { schema: string; searchPath: string },
  { sql, node }: Statement,
): string[] {
  const drop = as('DropStmt', node)
  const needsTypes = findAll('ObjectWithArgs', drop).some(({ objargs }) => objargs)
  if (!drop?.missing_ok || drop.concurrent || needsTypes) return [sql]
  return [
    `SET LOCAL search_path = ${quoteName(schema)}, pg_temp`,
    sql,
    `SET LOCAL search_path = ${searchPath}`,
  ]
}
