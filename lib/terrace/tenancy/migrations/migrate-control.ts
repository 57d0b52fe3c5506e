import { control, CONTROL_SCHEMA } from '@/lib/terrace/foundation/db/control'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'
import { applyMigrations } from './apply-migrations'
import { type Applied, readHistory } from './history'
import { readMigrations } from './read-migrations'

/** Returns the names of the migrations that it applied. */
export async function migrateControl(): Promise<string[]> {
  const applied = await asOwner(mainShard, (sql) =>
    applyMigrations(sql, CONTROL_SCHEMA, readMigrations('control')),
  )
  await control().shard.createMany({ data: mainShard, skipDuplicates: true })
  return applied
}

/** Undefined for an empty database. */
export function controlHistory(): Promise<Applied[] | undefined> {
  return asOwner(mainShard, (sql) => readHistory(sql, CONTROL_SCHEMA))
}
