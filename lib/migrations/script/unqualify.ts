// A migration that was written for one schema calls it `public`. Here it runs in each tenant's own.
import { NOTHING, replace, type Token } from '@/lib/db/sql/tokens'

const TAKES_A_NAME =
  /^(nextval|setval|currval|to_reg\w+|pg_get_serial_sequence|pg_\w+_size|has_\w+)$/
const SCHEMA_NAME = /schema|nsp/
const PUBLIC_PREFIX = /(?<![\w.])("public"|public)\./g
const LOOKS_LIKE_SQL =
  /^[^\w"]*("?public"?\.|(alter|create|drop|insert|update|delete|select|with|truncate|comment|refresh)\b)/i

const isPublic = ({ text }: Token): boolean => text === "'public'"

/** The name before `=`, `:=` or `IN (`. */
function comparedWith({ previous }: Token): Token {
  const operator = previous.word === '(' ? previous.previous : previous
  if (!/^(=|:=|<>|!=|in|default|like)$/.test(operator.word)) return NOTHING
  // A variable's type stands between its name and its value.
  const left = operator.previous
  return /^(text|name|varchar)$/.test(left.word) ? left.previous : left
}

function isArgumentOfFormat(token: Token): boolean {
  let each = token.previous
  while (each !== NOTHING && each.word !== '(' && each.word !== ';') each = each.previous
  return each.previous.word === 'format' && each.next.text.includes('%I.')
}

const isSchemaName = (token: Token): boolean =>
  SCHEMA_NAME.test(comparedWith(token).word) ||
  (token.next.word === '=' &&
    SCHEMA_NAME.test(token.next.next.word + token.next.next.next.next.word)) ||
  [token.next.next.word, token.previous.previous.word].some((word) =>
    word.endsWith('regnamespace'),
  ) ||
  isArgumentOfFormat(token)

function unqualifyString(token: Token, buildsSql: boolean): void {
  if (isPublic(token) && isSchemaName(token)) token.text = 'current_schema()'
  const isName =
    (token.next.word === '::' && token.next.next.word.startsWith('reg')) ||
    (token.previous.word === '(' && TAKES_A_NAME.test(token.previous.previous.word))
  if (isName || (buildsSql && LOOKS_LIKE_SQL.test(token.text)))
    token.text = token.text.replace(PUBLIC_PREFIX, '')
}

/** A function's own `SET search_path = public` would lead it away from the tenant. */
function keepPath(token: Token): void {
  const list = [token.next, token.next.next]
  for (let last = token.next.next; last.next.word === ','; last = last.next.next)
    list.push(last.next, last.next.next)
  replace(list, ' FROM CURRENT')
}

export function unqualify(tokens: Token[]): void {
  const buildsSql = tokens.some(({ word, isInBody }) => isInBody && word === 'execute')
  for (const token of tokens) {
    const { name, word, previous, next, isInBody } = token
    if (word === "'") unqualifyString(token, buildsSql)
    else if (name === 'public' && next.word === '.' && previous.word !== '.')
      replace([token, next], '')
    else if (name === 'search_path' && previous.word === 'set' && !isInBody) keepPath(token)
  }
}

/** A `'public'` that was not recognised as a schema's name, and may still be one. */
export const doubtfulPublic = (tokens: Token[]): Token | undefined =>
  tokens.find(
    (token) =>
      isPublic(token) && !/^(enumlabel|column_name|attname)$/.test(comparedWith(token).word),
  )
