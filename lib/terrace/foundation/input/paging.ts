// Paging by key, so a deep page costs what the first does and no row is skipped or shown twice.
import { z } from 'zod'
import { text } from './fields'
import { problem } from './parse-input'

export type Page<Row> = { data: Row[]; nextCursor: string | null; previousCursor: string | null }

/** `isIncluded` also lets in the row with this very value and id, which another tenant can have. */
export type Cursor = [
  side: 'after' | 'before',
  value: string | number,
  id: string | number,
  isIncluded?: boolean,
]

/** What a row needs to be paged by `Key`. */
export type Keyed<Key extends string> = { id: string | number } & Record<
  Key,
  string | number | Date
>

export type PageInput = { cursor?: Cursor; limit: number }

/** Spread into `findMany`, with `where` as one part of an AND. */
type Window = { where: object; orderBy: object[]; take: number }

type Pager<Key extends string> = <Row extends Keyed<Key>>(
  input: PageInput,
  find: (window: Window) => Promise<Row[]>,
  options?: {
    /** Filters of which a row must meet one. Unlike an OR, each can use another table's index. */
    anyOf?: object[]
  },
) => Promise<Page<Row>>

export type Order<Key extends string> = {
  key: Key
  ascending: boolean
  input: { cursor: z.ZodType<Cursor | undefined>; limit: z.ZodType<number> }
  page: Pager<Key>
}

export const MAX_PAGE = 200

export function encodeCursor(cursor: [Cursor[0], Cursor[1] | Date, Cursor[2], boolean?]): string {
  return Buffer.from(JSON.stringify(cursor)).toString('base64url')
}

function decode(cursor: string): unknown {
  try {
    return JSON.parse(Buffer.from(cursor, 'base64url').toString())
  } catch {
    return undefined
  }
}

/** Asks for the window once for each filter, and leaves it to the database to sort what they find. */
async function findAny<Row extends { id: string | number }>(
  find: (window: Window) => Promise<Row[]>,
  window: Window,
  filters: object[],
): Promise<Row[]> {
  if (filters.length === 0) return find(window)
  const found: Row[][] = []
  for (const filter of filters) {
    const rows = await find({ ...window, where: { AND: [window.where, filter] } })
    if (rows.length > 0) found.push(rows)
  }
  if (found.length < 2) return found.flat()
  return find({ ...window, where: { id: { in: found.flat().map(({ id }) => id) } } })
}

function order<Key extends string>(
  key: Key,
  value: z.ZodType,
  ascending: boolean,
  id: z.ZodType = z.uuid(),
): Order<Key> {
  const shape = z.tuple([z.enum(['after', 'before']), value, id, z.boolean().optional()])
  return {
    key,
    ascending,
    input: {
      cursor: z
        .string()
        .refine((cursor) => shape.safeParse(decode(cursor)).success, problem('input.cursor'))
        .transform((cursor) => decode(cursor) as Cursor)
        .optional(),
      limit: z.coerce.number().int().min(1).max(MAX_PAGE).default(20),
    },

    async page({ cursor, limit }, find, { anyOf = [] } = {}) {
      const [side = 'after', from, id, isIncluded] = cursor ?? []
      const forward = side === 'after'
      const [direction, past] = forward === ascending ? ['asc', 'gt'] : ['desc', 'lt']
      const window = {
        // The first term is implied by the second, and is there for the index.
        where: cursor
          ? {
              [key]: { [`${past}e`]: from },
              OR: [{ [key]: { [past]: from } }, { id: { [isIncluded ? `${past}e` : past]: id } }],
            }
          : {},
        orderBy: [{ [key]: direction }, { id: direction }],
        take: limit + 1,
      }
      const rows = await findAny(find, window, anyOf)

      const hasMore = rows.length > limit
      const data = forward ? rows.slice(0, limit) : rows.slice(0, limit).reverse()
      const encode = (side: Cursor[0], row?: (typeof data)[number]): string | null =>
        row ? encodeCursor([side, row[key], row.id]) : null
      return {
        data,
        nextCursor: hasMore || !forward ? encode('after', data.at(-1)) : null,
        previousCursor: (forward ? cursor : hasMore) ? encode('before', data[0]) : null,
      }
    },
  }
}

const names = new Intl.Collator('en', { numeric: true })

/** For sorting in memory as the database's collation `names` does. */
export const compareNames = (a: { name: string }, b: { name: string }): number =>
  names.compare(a.name, b.name)

const instant = z.iso.datetime().regex(/^[12]/)

export const byName = order('name', text(500), true)
export const newestFirst = order('createdAt', instant, false)
export const oldestFirst = order('createdAt', instant, true)

/** The highest first, for a model with any kind of id. The others need UUIDs. */
export const inIdOrder = (id: z.ZodType): Order<'id'> => order('id', id, false, id)

/** Newest first, for rows that `find` gathers from several tables, a window from each. */
export const mergeNewestFirst: Pager<'createdAt'> = (input, find) =>
  newestFirst.page(input, async (window) => {
    const keyOf = (row: { id: string | number; createdAt: string | number | Date }): string =>
      new Date(row.createdAt).toISOString() + row.id
    const rows = (await find(window)).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
    return input.cursor?.[0] === 'before' ? rows : rows.reverse()
  })

export function mapPage<Row, Shown>(page: Page<Row>, show: (row: Row) => Shown): Page<Shown> {
  return { ...page, data: page.data.map(show) }
}
