// A URL can be a secret, as those of chat and automation services are.

/** As in `/api/v1/invoice-events`. A token has digits or capitals, or is longer. */
const PLAIN = /^(v\d{1,2}|[a-z]{1,12}([-_.][a-z]{1,12}){0,2})?$/

/** The URL up to the first part that could be a token. */
export function plainStartOf(text: string): { url: string; isCut: boolean } {
  const { origin, pathname, search, hash } = new URL(text)
  const segments = pathname.split('/')
  const end = segments.findIndex((segment) => !PLAIN.test(segment))
  if (end !== -1) return { url: `${origin}${segments.slice(0, end).join('/')}/`, isCut: true }
  return search || hash ? { url: origin + pathname, isCut: true } : { url: text, isCut: false }
}

/** A provider's paths hold public ids, and so does Entra's `appid`. Any other parameter could be a token. */
export function withoutQuery(text: string): string {
  const { origin, pathname, searchParams } = new URL(text)
  if ([...searchParams.keys()].every((name) => name === 'appid')) return text
  return origin + pathname
}
