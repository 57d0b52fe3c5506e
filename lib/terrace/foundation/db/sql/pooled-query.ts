// In the pooled schema every key begins with a column that the product does not know of. A few
// forms of query depend on what the keys and columns are, and are told of it here.
import { quoteName } from '../owner'
import { SHARD_SCHEMA } from '../placement'
import { KEY, type Shapes } from './table-shapes'
import { match, NOTHING, rewrite, type Token } from './tokens'

const WORTH_READING =
  /'app\.data_key'|on\s+conflict\s*\(|group\s+by|insert\s+into\s+\S+\s+(values|select|with|as)\b/i
const END_OF_GROUPS =
  /^(having|order|limit|offset|fetch|window|union|except|intersect|into|loop|on|returning|with|;|\$\$)$/

export const dependsOnKeys = (sql: string): boolean => WORTH_READING.test(sql)

/** The tokens on one side of `token`, as far as its parentheses reach, without those in others. */
function* beside(token: Token, side: 'previous' | 'next'): Generator<Token> {
  const [open, close] = side === 'next' ? ['(', ')'] : [')', '(']
  for (let each = token[side], depth = 0; each !== NOTHING; each = each[side]) {
    if (each.word === close && depth-- === 0) return
    if (depth === 0) yield each
    if (each.word === open) depth++
  }
}

const lastOfName = (token: Token): Token => (token.next.word === '.' ? token.next.next : token)

/** `ON CONFLICT (email)` must name a unique index, which is now on the key and `email`. */
function conflictTarget(token: Token, shapes: Shapes): void {
  const open = match(token, 'on', 'conflict', '(')?.at(-1)
  const insert = open && [...beside(token, 'previous')].find(({ word }) => word === 'insert')
  if (!open || !insert) return
  const shape = shapes.get(lastOfName(insert.next.next).name ?? '')
  const columns = [...beside(open, 'next')].flatMap(({ name }) => name ?? [])
  if (shape?.key !== null && !columns.includes(KEY)) open.text += `${KEY}, `
}

/** Values without a list of columns go by position, where the hidden one may be in the way. */
function insertColumns(token: Token, shapes: Shapes): void {
  if (!match(token, 'insert', 'into')) return
  const table = lastOfName(token.next.next)
  const last = table.next.word === 'as' ? table.next.next : table
  const shape = shapes.get(table.name ?? '')
  if (shape?.key !== 'hidden' || !/^(values|select|with)$/.test(last.next.word)) return
  // Then the key is last, and gets its default however few values there are.
  if (shape.columns.at(-1) === KEY) return

  const columns = shape.columns.filter((name) => name !== KEY)
  const row = last.next.word === 'values' ? [...beside(last.next.next, 'next')] : undefined
  const count = row ? row.filter(({ word }) => word === ',').length + 1 : columns.length
  last.text += ` (${columns.slice(0, count).map(quoteName).join(', ')})`
}

/** Grouping by a table's whole primary key lets a query select its other columns. */
function groups(token: Token, shapes: Shapes): void {
  if (!match(token, 'group', 'by')) return
  const listed = new Set<string>()
  for (const each of beside(token.next, 'next')) {
    if (END_OF_GROUPS.test(each.word)) break
    if (!each.name || !['by', ','].includes(each.previous.word)) continue
    const last = lastOfName(each)
    const isAlone = /^[,)]?$/.test(last.next.word) || END_OF_GROUPS.test(last.next.word)
    if (isAlone) listed.add(last === each ? each.name : `${each.name}.${last.name}`)
  }

  for (const each of beside(token, 'previous')) {
    if (each.word === 'select') return
    const shape = ['from', 'join', ','].includes(each.previous.word) && shapes.get(each.name ?? '')
    if (!shape || !shape.key || !isInFrom(each)) continue
    const alias = each.next.word === 'as' ? each.next.next : each.next.name ? each.next : each
    const own = shape.primaryKey.filter((name) => name !== KEY)
    if (
      own.length > 0 &&
      own.every((name) => listed.has(name) || listed.has(`${alias.name}.${name}`))
    )
      token.next.text += ` ${alias.text}.${KEY},`
  }
}

const isInFrom = (token: Token): boolean =>
  [...beside(token, 'previous')].find(({ word }) => word === 'from' || word === 'select')?.word ===
  'from'

/** SQL for a model that declares `dataKey` may ask for the key. What its rows hold here is the tag. */
function currentKey(token: Token): void {
  const open = match(token, 'current_setting', '(')?.at(-1)
  if (open?.next.text !== "'app.data_key'" || token.previous.word === '.') return
  token.text = `${SHARD_SCHEMA}.tag(${token.text}`
  const close = [...beside(open, 'next')].at(-1)?.next
  if (close) close.text += '::uuid)::text'
}

export function toPooledQuery(sql: string, shapes: Shapes): string {
  if (!dependsOnKeys(sql)) return sql
  return rewrite(sql, (token) => {
    conflictTarget(token, shapes)
    insertColumns(token, shapes)
    groups(token, shapes)
    currentKey(token)
  })
}
