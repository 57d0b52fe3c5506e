export type Tree = { [key: string]: string | Tree }

/** All the texts of both. Where both have one, that of `top`. */
export function overlay(base: Tree, top: Tree): Tree {
  const merged = Object.entries(top).map(([key, text]): [string, string | Tree] => {
    const below = base[key]
    return [
      key,
      typeof text === 'object' && typeof below === 'object' ? overlay(below, text) : text,
    ]
  })
  return { ...base, ...Object.fromEntries(merged) }
}

/** The keys of the texts that `tree` has and `other` lacks, like `errors.notFound`. */
export function missingFrom(other: Tree, tree: Tree): string[] {
  return Object.entries(tree).flatMap(([key, text]) => {
    const found = other[key]
    if (typeof text === 'string') return typeof found === 'string' ? [] : [key]
    return missingFrom(typeof found === 'object' ? found : {}, text).map((rest) => `${key}.${rest}`)
  })
}
