import { isReservedSlug } from './reserved'

export const SLUG_LENGTH = { min: 2, max: 63 }

export function isDnsLabel(text: string): boolean {
  return /^[a-z0-9]([a-z0-9-]{0,61}[a-z0-9])?$/.test(text)
}

/** Why no tenant can have this slug, if that is so. */
export function slugProblem(
  slug: string,
): 'slug.tooShort' | 'slug.tooLong' | 'slug.malformed' | 'slug.reserved' | undefined {
  if (slug.length > SLUG_LENGTH.max) return 'slug.tooLong'
  if (slug.length < SLUG_LENGTH.min) return 'slug.tooShort'
  // Hyphens in third and fourth place mark an encoded name, like `xn--`, which browsers decode.
  if (!isDnsLabel(slug) || /^..--/.test(slug)) return 'slug.malformed'
  return isReservedSlug(slug) ? 'slug.reserved' : undefined
}
