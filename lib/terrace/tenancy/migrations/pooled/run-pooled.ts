import { sqlState } from '@/lib/terrace/foundation/db/owner'
import { SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { type Statement, tryParse } from '@/lib/terrace/foundation/db/sql/parser'
import { toPooledQuery } from '@/lib/terrace/foundation/db/sql/pooled-query'
import { readShapes, type Shapes } from '@/lib/terrace/foundation/db/sql/table-shapes'
import { innerStatements, print, replace, tokenize } from '@/lib/terrace/foundation/db/sql/tokens'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { describeFailure, isBusy } from '../apply-migrations'
import { dropsKey, inPlaceOfDrop } from '../drop-key'
import { installExtensions } from '../extensions'
import { forEachTenant } from '../for-each-tenant'
import { secureSchema } from '../isolation/secure-schema'
import type { Site } from '../isolation/site'
import type { Migration } from '../read-migrations'
import { runScript, withinSchema } from '../run-script'
import { quoteStatement } from '../script/tenant-scripts'
import { CHANGES_ROWS, CHANGES_STRUCTURE, effectOf, effectOfBody } from './effect'
import { tableFunctions } from './table-functions'
import { translateStructure } from './translate-structure'

export class NotPooled extends SetupError {
  constructor(causes: string[]) {
    const heading =
      'These migrations cannot be applied to pooled tenants. Change them, or use the isolation level schema or database.'
    super([heading, ...causes].join('\n'))
  }
}

/** Its changes of rows are left out. A block that has any gets here only while there are no tenants. */
function translateBlock(sql: string, shapes: Shapes): string {
  const tokens = tokenize(sql)
  for (const inner of innerStatements(tokens)) {
    const [{ word }] = inner
    const node = CHANGES_STRUCTURE.test(word) && tryParse(print(inner))
    if (node) replace(inner, translateStructure(node, print(inner), shapes).join(';\n') || 'NULL')
    else if (CHANGES_ROWS.test(word)) replace(inner, 'NULL')
  }
  return print(tokens)
}

/** Columns that are matched by position would meet the hidden one. */
function checkStars(sql: string, shapes: Shapes): void {
  const tokens = tokenize(sql)
  for (const [first, ...rest] of [tokens, ...innerStatements(tokens)]) {
    const name = rest[1]?.name ?? ''
    const end = rest.findIndex(({ word }) => word === 'from' || word === 'returning')
    const hasStar = rest
      .slice(0, end < 0 ? undefined : end)
      .some(({ word, previous }) => word === '*' && ['select', '.'].includes(previous.word))
    if (first?.word === 'insert' && hasStar && (shapes.get(name)?.key ?? 'hidden') === 'hidden')
      throw new Error('An INSERT cannot take its values from *. Name the columns')
  }
}

async function runStatement(site: Site, statement: Statement, keys: string[]): Promise<void> {
  const { sql } = site
  if (dropsKey(statement)) return runScript(sql, await inPlaceOfDrop(site, statement))
  if ('DropStmt' in statement.node) return runScript(sql, withinSchema(site, statement))
  const effect = effectOf(statement, keys.length > 0 ? await tableFunctions(site) : [])
  const isOfRows = effect.rows && !effect.structure
  // A tenant that comes later gets its first rows from a schema of its own: see seedPooled.
  if (isOfRows && keys.length === 0) return
  if (effect.rows && !isOfRows && keys.length > 0)
    throw new Error(
      'It changes structure and uses rows at once. Give each a statement of its own, with no temporary table',
    )
  if (
    'CreateFunctionStmt' in statement.node &&
    /\b(create|alter|drop)\s+(table|index|unique|view|type)/i.test(statement.sql) &&
    effectOfBody(statement.sql).structure
  )
    throw new Error('A function cannot change the structure')

  const shapes = await readShapes(sql)
  if (!('DoStmt' in statement.node) || isOfRows) checkStars(statement.sql, shapes)
  const text = toPooledQuery(statement.sql, shapes)
  if (isOfRows) {
    await secureSchema(site)
    return forEachTenant(site, keys, [text])
  }

  if (/\bexclude\s+(using|\()/i.test(text)) await installExtensions(sql, site, ['btree_gist'])
  await runScript(
    sql,
    'DoStmt' in statement.node
      ? [translateBlock(text, shapes)]
      : translateStructure(statement.node, text, shapes),
  )
}

export async function runPooled(
  site: Site,
  statements: Statement[],
  migration: Migration,
  keys: string[],
): Promise<void> {
  for (const statement of statements) {
    await runStatement(site, statement, keys).catch((error: unknown) => {
      // A fault in a tenant's rows, or a lock, is no fault of the translation.
      if (isBusy(error) || /^(2[23]|P0)/.test(sqlState(error) ?? '')) throw error
      throw new NotPooled([`${quoteStatement(migration, statement)} (${describeFailure(error)})`])
    })
  }
  await site.sql.query(
    `DELETE FROM ${SHARD_SCHEMA}.counters WHERE $1 AND NOT EXISTS (SELECT FROM pg_sequence WHERE seqrelid = sequence)`,
    [statements.some(({ sql }) => /\bdrop\s+(table|column|sequence)/i.test(sql))],
  )
}
