import { request } from 'undici'

type Page = { url: URL; html: string }

/** Someone's browser, with scripts off. Each step throws unless it ends in a 200 that holds `expected`. */
export type Newcomer = {
  open: (url: string, expected: string) => Promise<Page>
  submit: (page: Page, fields: Record<string, string>, expected: string) => Promise<Page>
}

const unescape = (text: string): string => text.replaceAll('&quot;', '"').replaceAll('&amp;', '&')

/** The form that has all of `fields`, filled in. Its hidden inputs name the server action. */
function fillIn(html: string, fields: Record<string, string>): Response {
  const form = html
    .match(/<form[^]*?<\/form>/g)
    ?.find((each) => Object.keys(fields).every((name) => each.includes(`name="${name}"`)))
  const data = new FormData()
  const hidden = /<input type="hidden" name="(.*?)"(?: value="(.*?)")?\/>/g
  for (const [, name = '', value = ''] of form?.matchAll(hidden) ?? [])
    data.append(name, unescape(value))
  for (const [name, value] of Object.entries(fields)) data.append(name, value)
  return new Response(data)
}

export function newcomer(): Newcomer {
  const jars = new Map<string, Map<string, string>>()

  async function visit(url: URL, expected: string, form?: Response): Promise<Page> {
    const jar = jars.get(url.host) ?? new Map<string, string>()
    jars.set(url.host, jar)
    // Node does not resolve `*.localhost` everywhere.
    const { statusCode, headers, body } = await request(
      `http://127.0.0.1:${url.port}${url.pathname}${url.search}`,
      {
        method: form ? 'POST' : 'GET',
        body: form && (await form.text()),
        headers: {
          host: url.host,
          accept: 'text/html',
          cookie: [...jar.values()].join('; '),
          ...(form && { origin: url.origin, ...Object.fromEntries(form.headers) }),
        },
      },
    )
    const html = await body.text()
    for (const line of [headers['set-cookie'] ?? []].flat())
      jar.set(line.replace(/=.*/, ''), line.replace(/;.*/, ''))
    if (typeof headers.location === 'string') return visit(new URL(headers.location, url), expected)
    if (statusCode !== 200 || !html.includes(expected) || !html.includes('</html>'))
      throw new Error(`${url.href} answered ${statusCode} without "${expected}"`)
    return { url, html }
  }

  return {
    open: (url, expected) => visit(new URL(url), expected),
    submit: ({ url, html }, fields, expected) => visit(url, expected, fillIn(html, fields)),
  }
}
