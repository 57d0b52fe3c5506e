import { isDeepStrictEqual } from 'node:util'
import { asOwner, quoteName } from '@/lib/terrace/foundation/db/owner'
import { type Placement, SHARD_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { selectIn } from '@/lib/terrace/tenancy/migrations/schema-objects'
import { type Counters, readCounters, writeCounters } from './counters'
import { copyRows, deleteRows, type Digest, digestRows, type NewIds } from './rows'
import type { Table } from './tables'
import { checkKeys, type Rows } from './with-rows'

/** In the order in which they were made, so that each comes after those that it reads. */
async function refreshViews({ sql, schema }: Rows): Promise<void> {
  const query = "SELECT oid FROM relations WHERE relkind = 'm' ORDER BY oid"
  for (const { oid } of await selectIn<{ oid: number }>(sql, schema, query))
    await sql.query(`CALL ${SHARD_SCHEMA}.refresh($1::oid, false)`, [oid])
}

/** Empties the tables, also of what migrations have seeded, and has `fill` write them anew. */
export async function replaceAll(target: Rows, fill: () => Promise<Counters>): Promise<void> {
  await deleteRows(target)
  const counters = await fill()
  await checkKeys(target)
  await refreshViews(target)
  await writeCounters(target, counters) // Last, because a sequence does not roll back.
}

export function copyAll(source: Rows, target: Rows, newIds?: NewIds): Promise<void> {
  return replaceAll(target, async () => {
    await copyRows(source, target, { newIds })
    return readCounters(source)
  })
}

export type CopyWatcher = {
  onRows?: (copied: number, total: number) => unknown
  onCopied?: () => unknown
}

/** Also compares each table's count and checksum, and returns them. */
export async function copyChecked(
  source: Rows,
  target: Rows,
  counters: Counters,
  { onRows, onCopied }: CopyWatcher,
): Promise<Digest[]> {
  const original = await digestRows(source)
  const total = original.reduce((sum, { count }) => sum + count, 0)
  let copied = 0

  await replaceAll(target, async () => {
    await copyRows(source, target, { onRows: (count) => onRows?.((copied += count), total) })
    await onCopied?.()
    const copy = await digestRows(target)
    const differs = [...original, ...copy].find(
      (digest) =>
        ![original, copy].every((side) => side.some((each) => isDeepStrictEqual(each, digest))),
    )
    if (differs)
      throw new SetupError(
        `The copy of ${differs.table} differs from the original. Compare their columns' types.`,
      )
    return counters
  })
  return original
}

/** Without statistics the planner would take the new tables for empty. */
export async function analyse(
  { shard, schema, isolation }: Placement,
  tables: Table[],
): Promise<void> {
  if (isolation === 'pooled' || tables.length === 0) return
  const names = tables.map(({ name }) => `${quoteName(schema)}.${quoteName(name)}`)
  await asOwner(shard, (sql) => sql.query(`ANALYZE ${names.join(', ')}`))
}
