import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import {
  as,
  countLines,
  findAll,
  type Node,
  parseScript,
  type SqlError,
  type Statement,
  tryParse,
} from '@/lib/terrace/foundation/db/sql/parser'
import {
  innerStatements,
  linesDown,
  print,
  replace,
  type Token,
  tokenize,
} from '@/lib/terrace/foundation/db/sql/tokens'
import { faultOf, foreignLanguage, isLeftOut } from './review-statement'
import { scopeCatalog } from './scope-catalog'
import { doubtfulPublic, pinPath, unqualify } from './unqualify'

export type Fault = { line: number; reason: string; table?: string }

/** A file's statements as they run in any one schema, and what keeps them from it. */
export type Script = { statements: Statement[]; extensions: string[]; faults: Fault[] }

const OUR_SCHEMAS = /^(control|terrace|terrace_shared|pooled|graphile_worker|t_[0-9a-f]{32})$/

/** Indexes and views may call these, which only turn text into text. Nothing may alter them. */
function callsSearchFunction({ name, previous, next }: Token, statement: Node): boolean {
  return (
    /^terrace\.(fold|searchable|search_pattern)$/.test(`${name}.${next.next.name}`) &&
    !/^(function|routine|procedure|aggregate)$/.test(previous.word) &&
    !('GrantStmt' in statement)
  )
}

/** What a tree does not show, because it is in a body or a string. */
function faultOfToken(token: Token, statement: Node): string | undefined {
  const { name = '', word, previous, next, isInBody } = token
  if (OUR_SCHEMAS.test(name) && next.word === '.' && !callsSearchFunction(token, statement)) {
    if (/^(from|join|into|update)$/.test(previous.word) || next.next.next.word === '(')
      return `names a schema (${name}). It runs in each tenant's own, so leave that out.`
  }
  if (name === 'lastval' && next.word === '(')
    return 'calls lastval(), which cannot be guarded. Use currval() or RETURNING.'
  if (
    isInBody &&
    word === "'" &&
    token.text === "'search_path'" &&
    previous.previous.word === 'set_config'
  )
    return "sets search_path in a body. It runs in each tenant's own schema, so leave that out."
  return undefined
}

/** Adds the statement to `script`, unless it is left out or refused. */
function readStatement(statement: Statement, script: Script): void {
  const { sql, node, line } = statement
  const tokens = foreignLanguage(node) ? [] : tokenize(sql)
  const refuse = (reason: string | undefined, token?: Token, about: Node = node): void => {
    if (!reason) return
    const table = findAll('relname', about)[0]
    script.faults.push({ reason, table, line: line + (token ? linesDown(tokens, token) : 0) })
  }
  const noteExtension = (each: Node): unknown =>
    script.extensions.push(...[as('CreateExtensionStmt', each)?.extname ?? []].flat())

  noteExtension(node)
  if (isLeftOut(node)) return
  refuse(faultOf(node))
  if ('CreateFunctionStmt' in node) pinPath(tokens.filter(({ isInBody }) => !isInBody))
  for (const token of tokens) refuse(faultOfToken(token, node), token)

  for (const inner of innerStatements(tokens)) {
    const [first] = inner
    const parsed = tryParse(print(inner))
    if (!parsed) continue
    noteExtension(parsed)
    if ('CreateFunctionStmt' in parsed) pinPath(inner)
    if ('DoStmt' in node && isLeftOut(parsed)) replace(inner, 'NULL')
    else if ('TransactionStmt' in parsed && 'DoStmt' in node)
      refuse('ends its transaction inside a block. The runner does that, so leave it out.', first)
    else refuse(faultOf(parsed), first, parsed)
  }

  unqualify(tokens)
  const { scoped, unscoped } = scopeCatalog(tokens)
  for (const token of unscoped)
    refuse(
      "reads the catalog in a way that would show other tenants' schemas. Ask pg_class, pg_constraint or information_schema.columns directly, not through EXECUTE.",
      token,
    )
  const doubtful = scoped.length > 0 && doubtfulPublic(tokens)
  if (doubtful)
    refuse(
      "reads the catalog and has 'public' in it. For the schema's name write current_schema(); for other text, 'pub' || 'lic'.",
      doubtful,
    )

  const rewritten = print(tokens)
  script.statements.push(
    rewritten === sql
      ? statement
      : { ...statement, sql: rewritten, node: tryParse(rewritten) ?? node },
  )
}

export function readScript(file: string): Script {
  const text = file.replace(/^\\(un)?restrict \w+$/gm, '') // pg_dump writes these for psql.
  const script: Script = { statements: [], extensions: [], faults: [] }
  const refuse = (line: number, error: unknown): unknown =>
    script.faults.push({ line, reason: `is not valid SQL: ${messageOf(error)}.` })
  try {
    for (const statement of parseScript(text)) {
      try {
        readStatement(statement, script)
      } catch (error) {
        refuse(statement.line, error)
      }
    }
  } catch (error) {
    const position = (error as SqlError).sqlDetails?.cursorPosition ?? 0
    refuse(1 + countLines([...text].slice(0, position).join('')), error)
  }
  return script
}
