import { isDeepStrictEqual } from 'node:util'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { lineOf, namesOf, selection } from './rows'
import type { Rows } from './with-rows'

export type Digest = { table: string; count: number; checksum: string }

/** For each table, a sum of its rows' hashes, which does not depend on their order. */
export async function digestRows({ sql, tables }: Rows): Promise<Digest[]> {
  const digests: Digest[] = []
  for (const table of tables) {
    const hash = `encode(substr(sha256(convert_to(${lineOf(namesOf(table))}, 'UTF8')), 1, 8), 'hex')`
    const values = [table.name]
    const { rows } = await sql.query<Digest>(
      `SELECT $1::text AS table, count(*)::float8 AS count, coalesce(sum(('x' || ${hash})::bit(64)::bigint), 0)::text AS checksum
       FROM ${selection(table, values)}`,
      values,
    )
    digests.push(...rows)
  }
  return digests
}

/** Compares each table's count and checksum, and returns them. */
export async function compareRows(source: Rows, target: Rows): Promise<Digest[]> {
  const [original, copy] = await Promise.all([digestRows(source), digestRows(target)])
  const differs = [...original, ...copy].find(
    (digest) =>
      ![original, copy].every((side) => side.some((each) => isDeepStrictEqual(each, digest))),
  )
  if (differs)
    throw new SetupError(
      `The copy of ${differs.table} differs from the original. Compare their columns' types.`,
    )
  return original
}
