// SQL as a list of tokens that can be edited in place. Unlike a tree, it reaches into the bodies of
// functions and DO blocks, and leaves the rest of the text as it was.
import { countLines, findAll, parseScript, scan } from './parser'

export type Token = {
  /** The space and comments before it. */
  gap: string
  text: string
  /** Its first text in lower case: `$$` for the quotes round a body, and `'` for any other string. */
  word: string
  /** What it names, if it could be a name. */
  name?: string
  isInBody: boolean
  previous: Token
  next: Token
}

/** Lies beyond both ends, so that looking round a token needs no check. */
export const NOTHING = { gap: '', text: '', word: '', isInBody: false } as Token
Object.freeze(Object.assign(NOTHING, { previous: NOTHING, next: NOTHING }))

const BEFORE_BODY = ['as', 'do', 'plpgsql']

export function stringValue({ text }: Pick<Token, 'text'>): string {
  return findAll('A_Const', parseScript(`SELECT ${text}`))[0]?.sval?.sval ?? ''
}

function read(sql: string, isInBody: boolean, tokens: Token[]): string {
  const bytes = Buffer.from(sql)
  function add(gap: string, text: string, word: string, name?: string): void {
    const previous = tokens.at(-1) ?? NOTHING
    const token = { gap, text, word, name, isInBody, previous, next: NOTHING }
    if (previous !== NOTHING) previous.next = token
    tokens.push(token)
  }

  let done = 0
  for (const { start, end, tokenName, keywordKind } of scan(sql)) {
    if (tokenName.endsWith('_COMMENT')) continue
    const [gap, text] = [bytes.toString('utf8', done, start), bytes.toString('utf8', start, end)]
    const word = text.toLowerCase()
    done = end
    if (tokenName !== 'SCONST') {
      const isName = tokenName === 'IDENT' || keywordKind === 1 || keywordKind === 2
      const name = text.startsWith('"') ? text.slice(1, -1).replaceAll('""', '"') : word
      add(gap, text, word, isName ? name : undefined)
    } else if (BEFORE_BODY.includes(tokens.at(-1)?.word ?? '')) {
      const quote = /^\$[^$]*\$/.exec(text)?.[0] ?? `$body${tokens.length}$`
      add(gap, quote, '$$')
      add(read(stringValue({ text }), true, tokens), quote, '$$')
    } else add(gap, text, "'")
  }
  return bytes.toString('utf8', done)
}

export function tokenize(sql: string): Token[] {
  const tokens: Token[] = []
  read(sql, false, tokens)
  return tokens
}

export const print = (tokens: Token[]): string => tokens.map(({ gap, text }) => gap + text).join('')

/** Lets `edit` change the text of any token, once for each. */
export function rewrite(sql: string, edit: (token: Token) => void): string {
  const tokens = tokenize(sql)
  tokens.forEach(edit)
  return print(tokens)
}

/** Puts one text in place of these tokens. */
export function replace(tokens: Token[], text: string): void {
  for (const [index, token] of tokens.entries())
    Object.assign(token, index === 0 ? { text } : { gap: '', text: '' })
}

/** The tokens from `token` on, if they are these words. */
export function match(token: Token, ...words: string[]): Token[] | undefined {
  const found: Token[] = []
  for (let each = token; found.length < words.length; each = each.next) {
    if (each.word !== words[found.length]) return undefined
    found.push(each)
  }
  return found
}

/** How many lines below the first of `tokens` this one stands. */
export const linesDown = (tokens: Token[], token: Token): number =>
  countLines(print(tokens.slice(0, tokens.indexOf(token))) + token.gap)

const BEFORE_STATEMENT = ['$$', ';', 'begin', 'atomic', 'then', 'else', 'loop']
const STATEMENT =
  /^(alter|call|comment|commit|create|delete|drop|execute|grant|insert|merge|perform|refresh|reset|revoke|rollback|select|set|truncate|update|with)$/

/** The SQL statements in a body, without PL/pgSQL's conditions and loops round them. */
export function innerStatements(tokens: Token[]): [Token, ...Token[]][] {
  const found: [Token, ...Token[]][] = []
  let open: Token[] | undefined
  let nested: string | undefined
  for (const token of tokens.filter(({ isInBody }) => isInBody)) {
    if (open && token.word === '$$' && (!nested || nested === token.text))
      nested = nested ? undefined : token.text
    if (token.word === ';' && !nested) open = undefined
    else if (open) open.push(token)
    else if (BEFORE_STATEMENT.includes(token.previous.word) && STATEMENT.test(token.word))
      found.push((open = [token]) as [Token])
  }
  return found
}
