// One list from many tenants' pages. Its order is the list's own, by key and then id, and last by
// tenant, because a copy of a tenant has the same keys and ids.

import { z } from 'zod'
import { control } from '@/lib/terrace/foundation/db/control'
import {
  type Cursor,
  encodeCursor,
  type Keyed,
  type Order,
  type Page,
} from '@/lib/terrace/foundation/input/paging'
import { problem } from '@/lib/terrace/foundation/input/parse-input'

/** A place in the merged list. Its tenant is only ever compared, and never looked up. */
export type Position = { cursor: Cursor; tenantId: string }

export type Window = { cursor?: Position; limit: number }

type Merged<Key extends string> = Keyed<Key> & { tenant: { id: string } }

export function positionInput(order: Order<string>): z.ZodType<Position | undefined> {
  const shape = z.tuple([order.input.cursor.nonoptional(), z.uuid()])
  return z
    .string()
    .refine((text) => shape.safeParse(text.split('.')).success, problem('input.cursor'))
    .transform((text) => shape.parse(text.split('.')))
    .transform(([cursor, tenantId]) => ({ cursor, tenantId }))
    .optional()
}

/** The cursor with which one tenant's own list goes on from this position. */
export function cursorIn(tenantId: string, from: Position): string {
  const [side, value, id] = from.cursor
  const isIncluded = side === 'after' ? tenantId > from.tenantId : tenantId < from.tenantId
  return encodeCursor([side, value, id, isIncluded])
}

/** PostgreSQL ranks them, since JavaScript's collator need not agree with the server's. */
async function rankNames(names: string[]): Promise<Map<unknown, number>> {
  const sorted = await control().$queryRaw<{ name: string }[]>`
    SELECT name FROM unnest(${[...new Set(names)]}::text[]) name ORDER BY name COLLATE control.names`
  return new Map(sorted.map(({ name }, rank) => [name, rank]))
}

const compare = <T>(a: T, b: T): number => Number(a > b) - Number(a < b)

async function comparing<Key extends string>(
  { key, ascending }: Order<Key>,
  rows: Merged<Key>[],
): Promise<(a: Merged<Key>, b: Merged<Key>) => number> {
  const ranks = key === 'name' ? await rankNames(rows.map((row) => String(row[key]))) : undefined
  const valueOf = (row: Merged<Key>): unknown => ranks?.get(row[key]) ?? row[key]
  return (a, b) =>
    (compare(valueOf(a), valueOf(b)) || compare(a.id, b.id)) * (ascending ? 1 : -1) ||
    compare(a.tenant.id, b.tenant.id)
}

/** The page that `pages` make together. The result can be merged again with further ones. */
export async function mergePages<Key extends string, Row extends Merged<Key>>(
  order: Order<Key>,
  { cursor, limit }: Window,
  pages: Page<Row>[],
): Promise<Page<Row>> {
  const rows = pages.flatMap(({ data }) => data)
  const inOrder = await comparing(order, rows)
  // Paging on would skip rows in silence.
  if (pages.some(({ data }) => data.toSorted(inOrder).some((row, index) => row !== data[index])))
    throw new Error(
      `The rows are not in the order of \`${order.key}\`. A name needs the collation terrace.names: see docs/sub-tenants.md.`,
    )

  const forward = cursor?.cursor[0] !== 'before'
  const hasMore =
    rows.length > limit || pages.some((page) => (forward ? page.nextCursor : page.previousCursor))
  const data = forward ? rows.sort(inOrder).slice(0, limit) : rows.sort(inOrder).slice(-limit)
  const encode = (side: Cursor[0], row?: Row): string | null =>
    row ? `${encodeCursor([side, row[order.key], row.id])}.${row.tenant.id}` : null
  return {
    data,
    nextCursor: hasMore || !forward ? encode('after', data.at(-1)) : null,
    previousCursor: (forward ? cursor : hasMore) ? encode('before', data[0]) : null,
  }
}
