import { SetupError } from '@/lib/terrace/foundation/env/setup-error'

const directives = [
  ...(['script-src', 'style-src', 'img-src', 'font-src', 'media-src', 'connect-src'] as const),
  ...(['frame-src', 'worker-src', 'manifest-src', 'form-action'] as const),
]

export type ContentSources = Partial<Record<(typeof directives)[number], string[]>>

/** A quoted keyword or hash, a scheme, or a host with a dot or a scheme. */
const SOURCE = /^('[\w+/=-]+'|\*|[a-z][a-z\d+.-]*:|(?=.*[.:])[\w*][\w*.:/%~@+=-]*)$/i

function refuse(fault: string): never {
  throw new SetupError(`config/security.ts: ${fault}`)
}

/** A browser would skip a wrong entry in silence, or read a second directive out of it. */
export function checkSources(sources: ContentSources, ancestors: Record<string, string[]>): void {
  for (const name of Object.keys(sources)) {
    if (!(directives as string[]).includes(name))
      refuse(`${name} takes no sources. These do: ${directives.join(', ')}.`)
  }
  for (const [path, sites] of Object.entries(ancestors)) {
    if (!/^(\/[\w.~-]+)+$/.test(path))
      refuse(
        `${path} is not the path of a public page. Write it like /support, which covers the pages below it too.`,
      )
    if (sites.length === 0) refuse(`${path} lists no site that may frame it.`)
  }
  for (const source of [sources, ancestors].flatMap((lists) => Object.values(lists).flat())) {
    if (!SOURCE.test(source))
      refuse(
        `"${source}" is not one source. Write https://example.com, data: or, with its quotes, 'unsafe-eval'.`,
      )
  }
}
