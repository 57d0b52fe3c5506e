// Row security covers neither sequences nor materialized views, so tenants have no grant on them.
// SQL that uses one is sent to a function of Terrace's, which first checks whose it is.
import { quoteText } from '../owner'
import { SHARD_SCHEMA } from '../placement'
import { match, replace, rewrite, type Token } from './tokens'

const SEQUENCE_CALLS = ['nextval', 'setval', 'currval']
const ROW_AS_JSON = ['to_json', 'to_jsonb', 'row_to_json']
const WORTH_READING =
  /(next|set|curr)val|refresh\s+materialized|to_jsonb?\s*\(\s*"?\w+"?(\.\*)?\s*\)/i

function guardSequence(token: Token): void {
  if (!SEQUENCE_CALLS.includes(token.name ?? '') || token.next.word !== '(') return
  if (token.previous.word === 'function') return
  const schema = token.previous.previous
  if (token.previous.word !== '.') token.text = `${SHARD_SCHEMA}.${token.text}`
  else if (schema.name === 'pg_catalog') schema.text = SHARD_SCHEMA
}

function guardRefresh(token: Token): void {
  const words =
    match(token, 'refresh', 'materialized', 'view', 'concurrently') ??
    match(token, 'refresh', 'materialized', 'view')
  const view = words?.at(-1)?.next
  if (!words || !view || view.next.word === '.' || match(view.next, 'with', 'no')) return
  replace(
    [...words, view, ...(match(view.next, 'with', 'data') ?? [])],
    `CALL ${SHARD_SCHEMA}.refresh(${quoteText(view.text)}, ${words.length === 4})`,
  )
}

/** An audit trigger's `to_jsonb(NEW)` would store the data key, and an export would then have it. */
function guardJson(token: Token): void {
  const row = token.next.next
  if (!ROW_AS_JSON.includes(token.word) || token.previous.word === '.') return
  const close = (match(row.next, ')') ?? match(row.next, '.', '*', ')'))?.at(-1)
  if (token.next.word !== '(' || !row.name || !close) return
  token.text = `${SHARD_SCHEMA}.without_key(${token.text}`
  close.text += ')'
}

export function guardCalls(sql: string): string {
  if (!WORTH_READING.test(sql)) return sql
  return rewrite(sql, (token) => {
    guardSequence(token)
    guardRefresh(token)
    guardJson(token)
  })
}
