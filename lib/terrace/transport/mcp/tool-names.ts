import pluralize from 'pluralize'
import { hashToken } from '@/lib/terrace/foundation/core/tokens'
import type { Endpoint } from '@/lib/terrace/transport/rest/endpoints'

/** The protocol allows longer ones, and dots, but models' APIs do not. */
const VALID = /^[\w-]{1,64}$/

const VERBS: Record<string, string> = { PUT: 'set', PATCH: 'update', DELETE: 'delete' }

const isParameter = (segment = ''): boolean => segment.startsWith('{')

const snakeCase = (segment: string): string =>
  segment
    .replace(/([a-z\d])([A-Z])/g, '$1_$2')
    .replace(/[^a-z\d]+/gi, '_')
    .toLowerCase()

/** `GET /invoices` gives `list_invoices`, and `POST /invoices/{id}/send` gives `send_invoice`. */
function nameOfPath({ method, path, route }: Endpoint): string {
  const segments = path.split('/').filter(Boolean)
  const words = segments.flatMap((segment, index) => {
    if (isParameter(segment)) return []
    const word = snakeCase(segment)
    return isParameter(segments[index + 1]) ? pluralize.singular(word) : word
  })
  const last = words.pop() ?? 'root'
  const endsInWord = !isParameter(segments.at(-1))

  if (method === 'GET')
    return [endsInWord && pluralize.isPlural(last) ? 'list' : 'get', ...words, last].join('_')
  if (method !== 'POST') return [VERBS[method], ...words, last].join('_')
  const one = pluralize.singular(last)
  const isAction = endsInWord && words.length > 0 && one === last && !route.options.creates
  return (isAction ? [last, ...words] : ['create', ...words, one]).join('_')
}

/** A name that is taken or too long gets a suffix from its method and path, so it stays the same. */
export function byToolName(endpoints: Endpoint[]): Map<string, Endpoint> {
  const named = new Map<string, Endpoint>()
  const chosenFirst = endpoints.toSorted(
    (a, b) => Number(!a.route.options.tool) - Number(!b.route.options.tool),
  )
  for (const endpoint of chosenFirst) {
    const { method, path, route } = endpoint
    const { tool } = route.options
    if (tool && (!VALID.test(tool) || named.has(tool)))
      throw new Error(
        `${method} ${path}: the tool's name "${tool}" must be unique, and 1 to 64 letters, digits, _ or -`,
      )
    const name = tool || nameOfPath(endpoint)
    const suffix = snakeCase(hashToken(`${method} ${path}`)).slice(0, 6)
    const isFree = VALID.test(name) && !named.has(name)
    named.set(isFree ? name : `${name.slice(0, 57)}_${suffix}`, endpoint)
  }
  return named
}
