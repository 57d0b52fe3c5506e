import type { Sql } from '@/lib/db/owner'
import { isCitus } from '@/lib/shards/citus'
import { splitStatements } from './split-statements'

/**
 * Runs several statements in one round trip. Citus gets them one by one, because for each change of
 * structure it sends its workers the whole text that the change came in.
 */
export async function runScript(sql: Sql, script: string): Promise<void> {
  const parts = (await isCitus(sql)) ? splitStatements(script) : [{ sql: script }]
  for (const part of parts) await sql.query(part.sql)
}
