import { capacity } from '@/config/tenancy/limits'
import { control } from '@/lib/terrace/foundation/db/control'
import { readShards } from '@/lib/terrace/tenancy/shards/shards'
import type { Finding } from './finding'
import type { ReferenceSchema } from './reference-schema'

const grouped = (number: number): string => number.toLocaleString('en')

/** Shards whose catalog has grown too large. It counts in the control plane, and visits none. */
export async function examineCapacity({ own }: ReferenceSchema): Promise<Finding[]> {
  // An older config lacks the setting.
  const { tablesPerShard } = { tablesPerShard: 100_000, ...(capacity as object) }
  const isTable = ([part, kind]: [string, string]): boolean =>
    part.startsWith('table ') && ['r', 'p'].includes(kind)
  const tables = [...own].filter(isTable).length + 1 // With the history of its migrations.
  const room = Math.floor(tablesPerShard / tables)

  return (await readShards(control()))
    .filter(({ schemas }) => schemas > room)
    .map(({ name, schemas }) => ({
      kind: 'capacity',
      where: `shard ${name}`,
      problem: `Its ${grouped(schemas)} schemas have ${grouped(schemas * tables)} tables, and a shard should have at most ${grouped(tablesPerShard)}.`,
      mend: `Add a shard, run shard set ${name} --capacity ${room}, and move the other tenants. Or raise tablesPerShard in config/tenancy/limits.ts.`,
    }))
}
