export type Query = Partial<Record<string, string>>

/** A page's search parameters, with the first value of any that is repeated. */
export async function readQuery(
  searchParams: Promise<Record<string, string | string[] | undefined>>,
): Promise<Query> {
  const entries = Object.entries(await searchParams)
  return Object.fromEntries(entries.map(([name, value]) => [name, [value].flat()[0]]))
}
