// Strategies run on the edge: they look at the request, and never at a database.

export type Identifier = { kind: 'slug' | 'domain' | 'id' | 'key'; value: string }

/** What a request says about its tenant. Only a store knows whether there is one. */
export type Found = Identifier & {
  /** The host is ours or the tenant's, so a session may be handed to it. */
  ownsHost?: boolean
  /** The start of the path, which belongs to the tenant's URL. */
  base?: string
  /** A cookie that the browser keeps it in for the requests that follow. */
  keepIn?: string
}

export type Candidate = Found & { strategy: string }

export type Incoming = {
  url: URL
  headers: Headers
  /** The client's IP address. */
  ip?: string
  /** @deprecated Use `ip`. */
  address?: string
}

export type Strategy = {
  name: string
  find: (request: Incoming) => Found | undefined | Promise<Found | undefined>
  /** Where a tenant is to be found. The first strategy that knows decides where links lead. */
  urlOf?: (slug: string) => string | undefined
  /** It answers every request, so it is tried after all others. */
  isFallback?: boolean
}

export type AfterStrategy = (
  candidate: Candidate | undefined,
  context: { strategy: string; request: Incoming },
) => Candidate | undefined | Promise<Candidate | undefined>

export function bySlug(value: string | null | undefined, more?: Partial<Found>): Found | undefined {
  return value ? { kind: 'slug', value, ...more } : undefined
}

/** How the configuration names a tenant: by its id, which is for ever, or by its slug, which is not. */
export function configured(value: string | undefined, more?: Partial<Found>): Found | undefined {
  return value && /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/i.test(value)
    ? { kind: 'id', value, ...more }
    : bySlug(value, more)
}
