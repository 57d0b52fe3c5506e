import { asOwner, quoteName } from '@/lib/terrace/foundation/db/owner'
import type { Placement } from '@/lib/terrace/foundation/db/placement'
import { type Counters, readCounters, writeCounters } from './counters'
import { compareRows, type Digest } from './digests'
import { copyRows, countRows, deleteRows } from './rows'
import type { Table } from './tables'
import { refreshViews } from './views'
import { checkKeys, type Rows } from './with-rows'

/** Empties the tables, also of what migrations have seeded, and has `fill` write them anew. */
export async function replaceAll(target: Rows, fill: () => Promise<Counters>): Promise<void> {
  await deleteRows(target)
  const counters = await fill()
  await checkKeys(target)
  await refreshViews(target)
  await writeCounters(target, counters) // Last, because a sequence does not roll back.
}

export function copyAll(source: Rows, target: Rows): Promise<void> {
  return replaceAll(target, async () => {
    await copyRows(source, target)
    return readCounters(source)
  })
}

export type CopyWatcher = {
  onRows?: (copied: number, total: number) => unknown
  onCopied?: () => unknown
}

/** Copies every row, and says how far it is. Returns how many each table has. */
export async function copyCounting(
  source: Rows,
  target: Rows,
  onRows: CopyWatcher['onRows'],
): Promise<number[]> {
  const counts = await countRows(source)
  const total = counts.reduce((sum, count) => sum + count, 0)
  let copied = 0
  await copyRows(source, target, { onRows: (count) => onRows?.((copied += count), total) })
  return counts
}

/** Also compares each table's count and checksum, and returns them. */
export async function copyChecked(
  source: Rows,
  target: Rows,
  counters: Counters,
  { onRows, onCopied }: CopyWatcher,
): Promise<Digest[]> {
  let digests: Digest[] = []
  await replaceAll(target, async () => {
    await copyCounting(source, target, onRows)
    await onCopied?.()
    digests = await compareRows(source, target)
    return counters
  })
  return digests
}

/**
 * Without statistics the planner would take the new tables for empty. A pooled table has them, and
 * needs new ones only if its count says that it has gained many rows.
 */
export async function analyse(
  { shard, schema, isolation }: Placement,
  tables: Table[],
  counts: number[] = [],
): Promise<void> {
  const names = tables
    .filter((_, index) => isolation !== 'pooled' || (counts[index] ?? 0) > 1000)
    .map(({ name }) => `${quoteName(schema)}.${quoteName(name)}`)
  if (names.length > 0) await asOwner(shard, (sql) => sql.query(`ANALYZE ${names.join(', ')}`))
}
