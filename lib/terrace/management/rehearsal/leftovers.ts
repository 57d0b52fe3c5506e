// A process that is killed cannot drop its databases, so whatever comes next does.
import { log } from '@/lib/terrace/foundation/core/log'
import { control } from '@/lib/terrace/foundation/db/control'
import { asOwner, type Sql } from '@/lib/terrace/foundation/db/owner'
import { onEveryServer } from '@/lib/terrace/tenancy/migrations/on-every-server'
import { dropDatabase } from '@/lib/terrace/tenancy/shards/dedicated-database'
import { standInPrefix } from './stand-ins'

/** Those on this connection's server. A live rehearsal keeps a connection that is named as they are. */
export async function findStandIns(sql: Sql): Promise<{ name: string; isLive: boolean }[]> {
  const { rows } = await sql.query<{ name: string; isLive: boolean }>(
    `SELECT d.datname AS name, EXISTS (
       SELECT FROM pg_stat_activity
       WHERE application_name = substring(d.datname FROM '^(.*)_') AND pg_has_role(usesysid, datdba, 'MEMBER')
     ) AS "isLive"
     FROM pg_database d WHERE d.datname ~ ('^' || $1 || '[0-9a-f]{12}_[0-9]+$')`,
    [await standInPrefix()],
  )
  return rows
}

async function clearServer(server: string): Promise<void> {
  const found = await asOwner({ name: server, server, database: null }, findStandIns)
  for (const { name, isLive } of found)
    if (!isLive) await dropDatabase({ name, server, database: name })
}

/** Drops the copies of rehearsals that have died. A server that does not answer is left for next time. */
export async function dropAbandonedCopies(): Promise<void> {
  const shards = await control().shard.findMany({
    select: { name: true, server: true, database: true },
  })
  await onEveryServer(
    shards,
    (shard) => shard,
    (_, server) =>
      clearServer(server).catch((err: unknown) =>
        log().warn({ err, server }, 'A server could not be cleared of what rehearsals left'),
      ),
  )
}
