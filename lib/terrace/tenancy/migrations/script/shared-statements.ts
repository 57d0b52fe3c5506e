// A table is shared if the migration that makes it says: COMMENT ON TABLE "Country" IS '@shared'.
// Statements about it, its indexes and its enums then run once a shard, in place of once a tenant.
import {
  as,
  findAll,
  namesIn,
  type Node,
  type Statement,
  tryParse,
} from '@/lib/terrace/foundation/db/sql/parser'
import {
  innerStatements,
  print,
  type Token,
  tokenize,
} from '@/lib/terrace/foundation/db/sql/tokens'
import { modelOf } from '../prisma-models'
import type { Fault } from './read-script'

export const SHARED_MARK = '@shared'

/** The tables, indexes and types that earlier migrations have made. */
export type Known = { shared: Set<string>; own: Set<string>; usedByTenants: Set<string> }

const BEFORE_TARGET =
  /(insert into|merge into|delete from|(?<!(do|for|on|key|or|before|after) )update|truncate( table)?)( only)?$/

/** By its tokens, which also show what PL/pgSQL writes. */
function writtenBy(tokens: Token[]): string[] {
  return tokens.flatMap(({ name, previous: last }) => {
    const before = `${last.previous.previous.word} ${last.previous.word} ${last.word}`
    return name && BEFORE_TARGET.test(before) ? name : []
  })
}

const namesUsedBy = ({ sql }: Statement): string[] =>
  tokenize(sql).flatMap(({ name }) => name ?? [])

/** The tables, indexes or types that a statement makes or changes. */
function subjectsOf(node: Node, sql = ''): string[] {
  const [fields] = Object.values(node) as { relation?: { relname: string } }[]
  const about = [
    as('CreateEnumStmt', node)?.typeName,
    as('AlterEnumStmt', node)?.typeName,
    as('RenameStmt', node)?.object,
    as('CommentStmt', node)?.object,
    ...(as('DropStmt', node)?.objects ?? []),
  ]
  const tokens = tokenize(sql)
  return [
    fields?.relation?.relname,
    (as('CreateSeqStmt', node) ?? as('AlterSeqStmt', node))?.sequence?.relname,
    ...about.map((name) => namesIn(name)[0]),
    ...writtenBy(tokens),
    ...innerStatements(tokens)
      .flatMap((inner) => tryParse(print(inner)) ?? [])
      .flatMap((each) => subjectsOf(each)),
  ].filter((name) => name !== undefined)
}

const isMade = ({ node }: Statement): boolean => 'CreateStmt' in node || 'CreateEnumStmt' in node

/** Notes the tables that these statements mark, and the enums and sequences that they make for shared tables. */
function noteShared(statements: Statement[], { shared }: Known, faults: Fault[]): void {
  const made = statements.filter(isMade).flatMap(({ node }) => subjectsOf(node))
  for (const { node, line } of statements) {
    const [table = ''] = as('CommentStmt', node)?.comment === SHARED_MARK ? subjectsOf(node) : []
    if (made.includes(table)) shared.add(table)
    else if (table && !shared.has(table))
      faults.push({
        line,
        table,
        reason:
          'shares a table that tenants already have. Put this line in the migration that makes the table, or make a new one.',
      })
  }

  const used = statements
    .filter(({ node }) => subjectsOf(node).some((name) => shared.has(name)))
    .flatMap(namesUsedBy)
  for (const { node } of statements) {
    const [name = ''] = namesIn(as('CreateEnumStmt', node)?.typeName)
    if (used.includes(name)) shared.add(name)
    const owned = findAll('DefElem', as('AlterSeqStmt', node)).find(
      ({ defname }) => defname === 'owned_by',
    )
    if (shared.has(namesIn(owned)[0] ?? ''))
      for (const sequence of subjectsOf(node)) shared.add(sequence)
  }
}

function faultOfShared({ node }: Statement, subjects: string[], known: Known): string | undefined {
  const isOwn = (name: string): boolean => known.own.has(name) && !known.shared.has(name)
  const types = findAll('ColumnDef', node).flatMap(({ typeName }) => namesIn(typeName?.names))
  const own = [...new Set([...subjects, ...findAll('relname', node), ...types].filter(isOwn))]
  const columns = findAll('AlterTableCmd', node).flatMap(({ subtype, name }) =>
    subtype === 'AT_DropColumn' ? name : [],
  )
  const lost = [...columns, as('RenameStmt', node)?.subname].map(
    (column) => `${subjects[0]}.${column}`,
  )
  const kind = as('RenameStmt', node)?.renameType ?? as('DropStmt', node)?.removeType

  if (own.length > 0)
    return `is about shared data, and cannot use what each tenant has for itself: ${own.map((name) => modelOf(name) ?? name).join(', ')}. Share that too, or do without it.`
  if ('CreateTrigStmt' in node || 'CreateFunctionStmt' in node)
    return 'has a function or trigger change shared data, which no tenant may write.'
  if (
    [...(/TABLE$|TYPE/.test(kind ?? '') ? subjects : []), ...lost].some((name) =>
      known.usedByTenants.has(name),
    )
  )
    return "drops or renames shared data that tenants' migrations have used. New tenants run those migrations too, so keep it."
  return undefined
}

/** Any name in a statement that uses a shared table may be one of its columns. */
function noteUse(names: string[], { shared, usedByTenants }: Known): void {
  for (const table of names.filter((name) => shared.has(name)))
    for (const each of [table, ...names.map((name) => `${table}.${name}`)]) usedByTenants.add(each)
}

/** Parts one migration's statements, and adds what it makes to `known`. */
export function partShared(
  statements: Statement[],
  known: Known,
  faults: Fault[],
): { own: Statement[]; shared: Statement[] } {
  noteShared(statements, known, faults)
  const parts = { own: [] as Statement[], shared: [] as Statement[] }

  for (const statement of statements) {
    const { node, sql, line } = statement
    const subjects = subjectsOf(node, known.shared.size > 0 ? sql : '')
    const table = subjects.find((name) => known.shared.has(name))
    const reason = table && faultOfShared(statement, subjects, known)
    if (reason) faults.push({ line, table, reason })

    const names = known[table ? 'shared' : 'own']
    const rename = as('RenameStmt', node)
    const newName =
      as('IndexStmt', node)?.idxname ?? (rename?.subname ? undefined : rename?.newname)
    if (newName) names.add(newName)
    if (isMade(statement)) for (const name of subjects) names.add(name)
    if (!table && known.shared.size > 0) noteUse(namesUsedBy(statement), known)
    parts[table ? 'shared' : 'own'].push(statement)
  }
  return parts
}
