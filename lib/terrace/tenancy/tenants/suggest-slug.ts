import slugify from '@sindresorhus/slugify'

const LENGTH = 40

/** A subdomain for a workspace's name. Empty where the name has no Latin spelling. */
export function suggestSlug(name: string): string {
  return slugify(name.normalize('NFKC'), { decamelize: false }).slice(0, LENGTH).replace(/-$/, '')
}
