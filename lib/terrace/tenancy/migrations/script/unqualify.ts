// A migration that was written for one schema calls it `public`. Here it runs in each tenant's own.
// A string is changed only where it can be nothing but a name, and never where it may be data.
import { NOTHING, replace, type Token } from '@/lib/terrace/foundation/db/sql/tokens'

const TAKES_A_NAME =
  /^(nextval|setval|currval|to_reg\w+|pg_get_serial_sequence|pg_\w+_size|has_\w+_privilege)$/
/** With two arguments, the first names a dictionary or a configuration. */
const SEARCHES_TEXT = /^(unaccent|\w*to_ts(vector|query)|ts_headline|ts_lexize)$/
const CATALOG_COLUMN =
  /^(nspname|schemaname|schema_name|(table|constraint|trigger|routine|sequence|udt|domain)_schema)$/
const AFTER_KEYWORD =
  /(?<=\b(?:table|from|join|into|update|on|only|view|function|procedure|type|references|exists|sequence|index|truncate)\s+)("public"|public)\./gi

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

type Context = { readsCatalog: boolean; buildsSql: boolean }

function isSchemaName(token: Token, { readsCatalog, buildsSql }: Context): boolean {
  const { previous, next } = token
  const other = comparedWith(token).word
  const isVariable = previous.word === ':=' && /schema|nsp/.test(other)
  return (
    (readsCatalog && CATALOG_COLUMN.test(other)) ||
    ((readsCatalog || buildsSql) && isVariable) ||
    [next.next.word, previous.previous.word].some((word) => word.endsWith('regnamespace')) ||
    isArgumentOfFormat(token)
  )
}

function isObjectName({ previous, next }: Token): boolean {
  const call = previous.word === '(' ? previous.previous.word : ''
  return (
    (next.word === '::' && next.next.word.startsWith('reg')) ||
    TAKES_A_NAME.test(call) ||
    (SEARCHES_TEXT.test(call) && next.word === ',')
  )
}

/** SQL for EXECUTE, outside the strings that it has in its turn. */
function unqualifyCode(token: Token): void {
  if (!/^(execute|:=|\|\|)$/.test(token.previous.word) && token.previous.previous.word !== 'format')
    return
  const quote = token.text.startsWith('$') ? "'" : "''"
  token.text = token.text
    .split(quote)
    .map((part, index) => (index % 2 ? part : part.replace(AFTER_KEYWORD, '')))
    .join(quote)
}

/** A function's own `SET search_path = public` would lead it away from the tenant. */
function keepPath(token: Token): void {
  const list = [token.next, token.next.next]
  for (let last = token.next.next; last.next.word === ','; last = last.next.next)
    list.push(last.next, last.next.next)
  replace(list, ' FROM CURRENT')
}

export function unqualify(tokens: Token[]): void {
  const context = {
    readsCatalog: tokens.some(({ word }) => /^(pg_|information_schema$)/.test(word)),
    buildsSql: tokens.some(({ word, isInBody }) => isInBody && word === 'execute'),
  }
  for (const token of tokens) {
    const { name, word, previous, next, isInBody } = token
    if (name === 'public' && next.word === '.' && previous.word !== '.') replace([token, next], '')
    else if (name === 'search_path' && previous.word === 'set' && !isInBody) keepPath(token)
    else if (word !== "'") continue
    else if (isPublic(token) && isSchemaName(token, context)) token.text = 'current_schema()'
    else if (isObjectName(token)) token.text = token.text.replace(/^'("public"|public)\./, "'")
    else if (context.buildsSql) unqualifyCode(token)
  }
}

/** For a new function. An index is built with an empty path, on which its body would find nothing. */
export function pinPath(tokens: Token[]): void {
  const language = tokens.find(
    ({ word, next }) => word === 'language' && /^'?(sql|plpgsql)'?$/i.test(next.text),
  )
  if (language) language.text = `SET search_path FROM CURRENT ${language.text}`
}

/** A `'public'` that was not recognised as a schema's name, and may still be one. */
export const doubtfulPublic = (tokens: Token[]): Token | undefined =>
  tokens.find(
    (token) =>
      isPublic(token) && !/^(enumlabel|column_name|attname)$/.test(comparedWith(token).word),
  )
