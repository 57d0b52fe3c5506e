import { env } from '@/lib/terrace/foundation/env'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { bySlug, configured, type Strategy } from '../strategy'

const rootName = (): string => env('APP_URL').hostname

/** With the scheme and port of APP_URL. */
export function originOf(hostname: string): string {
  const { protocol, port } = env('APP_URL')
  return `${protocol}//${hostname}${port && `:${port}`}`
}

export function isUnderRoot(hostname: string): boolean {
  return hostname === rootName() || hostname.endsWith(`.${rootName()}`)
}

/** `acme.example.com`, where APP_URL's host is `example.com`. */
export function subdomain(): Strategy {
  return {
    name: 'subdomain',
    find: ({ url: { hostname } }) =>
      isUnderRoot(hostname)
        ? bySlug(hostname.slice(0, -rootName().length - 1), { ownsHost: true })
        : undefined,
    urlOf: (slug) => originOf(`${slug}.${rootName()}`),
  }
}

/** A domain that a tenant has added and proven. */
export function customDomain(): Strategy {
  return {
    name: 'customDomain',
    find: ({ url: { hostname } }) =>
      isUnderRoot(hostname) ? undefined : { kind: 'domain', value: hostname, ownsHost: true },
  }
}

function mappedHost(typed: string): string {
  const [, name = '', port = ''] = /^([^/:\s]+)(:\d+)?$/.exec(typed) ?? []
  if (!URL.canParse(`http://${name}`))
    throw new SetupError(`"${typed}" is no host like shop.example.com:8443.`)
  return new URL(`http://${name}`).hostname + port
}

/** Hosts like `shop.example.com` or `shop.example.com:8443`, each with its tenant's id or slug. */
export function hostMap(slugs: Record<string, string>): Strategy {
  const map = new Map(
    Object.entries(slugs).map(([host, slug]) => [mappedHost(host), slug.toLowerCase()]),
  )
  return {
    name: 'hostMap',
    find: ({ url: { hostname, port, protocol } }) =>
      configured(
        map.get(`${hostname}:${port || (protocol === 'https:' ? 443 : 80)}`) ?? map.get(hostname),
        { ownsHost: true },
      ),
    urlOf(slug) {
      const [host] = [...map].find(([, each]) => each === slug) ?? []
      return (
        host &&
        new URL(host.includes(':') ? `${env('APP_URL').protocol}//${host}` : originOf(host)).origin
      )
    },
  }
}

function templateFault(labels: string[]): string | undefined {
  if (labels.join('.').split('{tenant}').length !== 2) return 'needs {tenant} exactly once'
  if (labels.filter((label) => label === '*').length > 1) return 'can have only one *'
  const odd = labels.find(
    (label) => !/^([?*]|[a-z0-9-]*\{tenant\}[a-z0-9-]*|[a-z0-9-]+)$/.test(label),
  )
  return odd === undefined
    ? undefined
    : `has the label "${odd}". Each is ASCII letters, digits and hyphens, or a ? or * alone`
}

/** Like `{tenant}.?.example.com`: `?` stands for one label, and `*` for any number. */
export function hostTemplate(template: string): Strategy {
  const labels = template.toLowerCase().split('.')
  const fault = templateFault(labels)
  if (fault) throw new SetupError(`The host template "${template}" ${fault}.`)

  const parts: Record<string, string> = { '?': '[^.]+\\.', '*': '(?:[^.]+\\.)*' }
  const pattern = RegExp(
    `^${labels.map((label) => parts[label] ?? `${label.replace('{tenant}', '([^.]+)')}\\.`).join('')}$`,
  )
  // One that is open at its end also matches hosts that anybody could register.
  const ownsHost = /(\.[a-z0-9-]+){2}$|\.localhost$/.test(labels.join('.'))

  return {
    name: 'hostTemplate',
    find: ({ url: { hostname } }) =>
      hostname === rootName() ? undefined : bySlug(pattern.exec(`${hostname}.`)?.[1], { ownsHost }),
    urlOf: (slug) =>
      ownsHost && !labels.includes('?')
        ? originOf(
            labels
              .filter((label) => label !== '*')
              .join('.')
              .replace('{tenant}', slug),
          )
        : undefined,
  }
}
