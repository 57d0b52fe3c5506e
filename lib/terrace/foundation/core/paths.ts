/** A path with a query made of the values that are present. */
export function withQuery(path: string, values: Record<string, string | null | undefined>): string {
  const present = Object.entries(values).filter((entry): entry is [string, string] => !!entry[1])
  return present.length > 0 ? `${path}?${new URLSearchParams(present).toString()}` : path
}

/** A path within a tenant, as its browser must ask for it. */
export function underBase(base: string, path: string): string {
  if (!base || !path.startsWith('/')) return path
  return base + path.replace(/^\/(?=\?|$)/, '')
}

/** The URL of a path within the tenant whose URL is `home`. */
export function inside(home: string, path: string): string {
  const { origin, pathname } = new URL(home)
  return origin + underBase(pathname.replace(/\/$/, ''), path)
}
