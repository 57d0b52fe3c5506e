// Values are in this process's memory, and the stamps that say whether they still count are on the
// tenant's shard. So forgetting commits with the change, and no process can miss it.
import { createHash } from 'node:crypto'
import { deserialize, serialize } from 'node:v8'
import { LRUCache } from 'lru-cache'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import type { Sql } from '@/lib/terrace/foundation/db/owner'
import type { TenantDb } from '@/lib/terrace/foundation/db/with-tenant'

export type TenantCache = {
  /** The value under this key, from `load` if it is missing, forgotten or older than `keepFor` milliseconds. */
  remember: <T>(key: string, keepFor: number, load: () => Promise<T>) => Promise<T>
}

export type WritersCache = TenantCache & {
  /** Takes effect on every instance, if and only if this operation commits. */
  forget: (key: string) => Promise<void>
}

type Entry = { stamp: string; bytes: Buffer }

const EVERY_KEY = -1

const entries = singleton(
  'tenant-cache',
  () =>
    new LRUCache<string, Entry>({
      maxSize: 32 * MEGABYTE,
      sizeCalculation: ({ stamp, bytes }, key) => bytes.length + stamp.length + key.length + 200,
    }),
)

/** One of 65,536. Keys that share a slot are forgotten together, which only costs a load. */
const slotOf = (key: string): number => createHash('sha256').update(key).digest().readUInt16BE()

export async function readStamp(db: TenantDb, tenantId: string, key: string): Promise<string> {
  const [row] = await db.$queryRaw<{ stamp: string | null }[]>`
    SELECT terrace.cache_stamp(${tenantId}::uuid, ${slotOf(key)}::int) AS stamp`
  return row?.stamp ?? ''
}

/** Values are copied in and out, so no caller can change another's. */
export function cacheOf(
  { id }: { id: string },
  stampOf: (key: string) => string | Promise<string>,
): TenantCache {
  return {
    async remember<T>(key: string, keepFor: number, load: () => Promise<T>) {
      // Read first, so a value whose load is overtaken by a change is kept under the old stamp.
      const stamp = await stampOf(key)
      const known = entries().get(`${id}:${key}`)
      if (known?.stamp === stamp) return deserialize(known.bytes) as T
      const value = await load()
      entries().set(`${id}:${key}`, { stamp, bytes: serialize(value) }, { ttl: keepFor })
      return value
    },
  }
}

/** For a read-only unit of work, whose snapshot holds the stamps as well as the rows. */
export function readersCache(tenant: { id: string }, db: TenantDb): TenantCache {
  return cacheOf(tenant, (key) => readStamp(db, tenant.id, key))
}

/** A writer always loads: it must see its own changes, and others must not until they commit. */
export function writersCache(forgotten: Set<string>): WritersCache {
  return {
    remember: (_key, _keepFor, load) => load(),
    forget: (key) => Promise.resolve(void forgotten.add(key)),
  }
}

/** Call it last in a transaction, because other writers of these keys wait for its end. */
export async function forgetKeys(db: TenantDb, tenantId: string, keys: Set<string>): Promise<void> {
  if (keys.size === 0) return
  await db.$executeRaw`
    SELECT terrace.renew_cache_stamps(${tenantId}::uuid, ${[...keys].map(slotOf)}::int[])`
}

export async function forgetEveryKey(sql: Sql, tenantId: string): Promise<void> {
  await sql.query('SELECT terrace.renew_cache_stamps($1, $2)', [tenantId, [EVERY_KEY]])
}
