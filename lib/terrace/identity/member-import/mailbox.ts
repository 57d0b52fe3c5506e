/** An email as it was typed, and the name that came with it. Either may be empty. */
export interface Mailbox {
  address: string
  name: string
}

const NAME_THEN_EMAIL = /^(?<name>[^<]*)<(?<address>[^<>]*)>$/
const NAME_THEN_BRACKETS = /^(?<name>[^@]*)[([](?<address>[^()[\]@]*@[^()[\]]*)[)\]]$/
const EMAIL_THEN_NAME = /^(?<address>[^ @]+@[^ (]+) ?\((?<name>[^()@]*)\)$/
/** Outlook's plain text: `Jane <jane@example.com<mailto:jane@example.com>>`. */
const LINK_IN_BRACKETS = /<mailto:[^<>]*> ?>$/i
const EMAIL_SHAPE = /^[^ @,;|]+@[^ @,;|]+$/

/** Reads `jane@example.com`, `"Doe, Jane" <jane@example.com>` and their kin from a tidy cell. */
export function parseMailbox(cell: string): Mailbox {
  const text = cell.replace(/ ?[,;.]$/, '').replace(LINK_IN_BRACKETS, '>')
  const match =
    NAME_THEN_EMAIL.exec(text) ?? NAME_THEN_BRACKETS.exec(text) ?? EMAIL_THEN_NAME.exec(text)
  const { address = text, name = '' } = match?.groups ?? {}

  // A mail client that knows no name repeats the email in its place.
  const isEcho = name.includes('@') && emailsIn(text).length === 1
  return {
    address: withoutMailto(unquote(address)),
    name: isEcho ? '' : unquote(name).replace(/\\(["\\])/g, '$1'),
  }
}

/** Whether a cell is one email, valid or not, with or without a name. */
export function isMailbox(cell: string): boolean {
  return cell.includes('@') && EMAIL_SHAPE.test(parseMailbox(cell).address)
}

/** Whether a cell was meant as an email, as `jane.example.com` was, and so is no title. */
export function resemblesEmail(cell: string): boolean {
  return /@|[([]at[)\]]|^[\w+-]+(\.[\w+-]+)+$/i.test(cell)
}

/** The different emails anywhere in a text. */
export function emailsIn(text: string): string[] {
  const words = text.toLowerCase().split(/[ ,;:|/<>()[\]"]+/)
  return [...new Set(words.filter((word) => EMAIL_SHAPE.test(word)).map(unquote))]
}

function unquote(text: string): string {
  return text
    .trim()
    .replace(/^["“„](.*)["”“]$/, '$1')
    .replace(/^['‘](.*)['’]$/, '$1')
    .trim()
}

function withoutMailto(address: string): string {
  const target = /^mailto: ?([^?]*)/i.exec(address)?.[1]
  if (target === undefined) return address
  try {
    return decodeURIComponent(target)
  } catch {
    return target
  }
}
