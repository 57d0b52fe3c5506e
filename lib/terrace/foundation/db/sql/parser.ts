// PostgreSQL's own parser, as WebAssembly.
import { setFlagsFromString } from 'node:v8'
import { loadModule, type Node, parseSync, scanSync, type ScanToken } from 'libpg-query'

export type * from 'libpg-query'

await loadModule()

// Node 24 would take 600 MB to optimise the grammar, which is one huge function, and parse no faster.
// V8 compiles a function at its first call, so the optimiser is off for that call alone.
if (!process.execArgv.includes('--liftoff-only')) {
  const flags = ['wasm-tier-up', 'wasm-dynamic-tiering']
  for (const flag of flags) setFlagsFromString(`--no-${flag}`)
  parseSync('SELECT')
  for (const flag of flags) setFlagsFromString(`--${flag}`)
}

// One table, because searching the union for each kind takes the compiler seconds.
type FieldsByKind = { [Each in Node as keyof Each]: Each[keyof Each] }

/** The name of a kind of node, like `CreateStmt`. */
export type Kind = keyof FieldsByKind
export type Fields<K extends Kind> = FieldsByKind[K]

export type Statement = {
  sql: string
  node: Node
  line: number
  /** As it stands in its file, with the comments before it. */
  source: string
}

export const scan = (sql: string): ScanToken[] => (sql ? scanSync(sql).tokens : [])

export const countLines = (text: string): number => text.split('\n').length - 1

/** Throws a `SqlError` if it is not valid. */
export function parseScript(script: string): Statement[] {
  const bytes = Buffer.from(script)
  let [done, line] = [0, 1]
  return (script ? (parseSync(script).stmts ?? []) : []).map(
    ({ stmt, stmt_location: start = 0, stmt_len: length }) => {
      const end = length ? start + length : bytes.length
      const [before, sql] = [
        bytes.toString('utf8', done, start),
        bytes.toString('utf8', start, end),
      ]
      const first = line + countLines(before)
      ;[done, line] = [end + 1, first + countLines(sql)]
      return { sql: sql.trim(), node: stmt as Node, line: first, source: (before + sql).trim() }
    },
  )
}

/** Undefined for what is not plain SQL, such as PL/pgSQL's `RETURNING ... INTO`. */
export function tryParse(sql: string): Node | undefined {
  try {
    return parseScript(sql)[0]?.node
  } catch {
    return undefined
  }
}

export const kindOf = (node: Node): Kind => Object.keys(node)[0] as Kind

/** The node's fields, if it is of this kind. */
export function as<K extends Kind>(kind: K, node: Node | undefined): Fields<K> | undefined {
  return (node as Partial<Record<K, Fields<K>>> | undefined)?.[kind]
}

/** The value of every property with this name, at any depth. */
export function findAll<K extends Kind>(key: K, tree: unknown): Fields<K>[]
export function findAll(key: 'schemaname' | 'relname', tree: unknown): string[]
export function findAll(key: string, tree: unknown): unknown[] {
  const found: unknown[] = []
  function visit(branch: unknown): void {
    if (typeof branch !== 'object' || !branch) return
    if (Array.isArray(branch)) return branch.forEach(visit)
    for (const name in branch) {
      const value = (branch as Record<string, unknown>)[name]
      if (name === key) found.push(value)
      visit(value)
    }
  }
  visit(tree)
  return found
}

/** The parts of a qualified name, or the names in a list of columns. */
export const namesIn = (tree: unknown): string[] =>
  findAll('String', tree).map(({ sval = '' }) => sval)
