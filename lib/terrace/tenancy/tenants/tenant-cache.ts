import { deserialize, serialize } from 'node:v8'
import { LRUCache } from 'lru-cache'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { singleton } from '@/lib/terrace/foundation/core/singleton'

export type TenantCache = {
  /** The value under this key, from `load` if it is missing or older than `keepFor` milliseconds. */
  remember: <T>(key: string, keepFor: number, load: () => Promise<T>) => Promise<T>
}

const entries = singleton(
  'tenant-cache',
  () =>
    new LRUCache<string, Buffer>({
      maxSize: 32 * MEGABYTE,
      sizeCalculation: (value, key) => value.length + key.length + 200,
    }),
)

/** In this process's memory. Values are copied in and out, so no caller can change another's. */
export function cacheOf({ id }: { id: string }): TenantCache {
  return {
    async remember<T>(key: string, keepFor: number, load: () => Promise<T>) {
      const known = entries().get(`${id}:${key}`)
      if (known) return deserialize(known) as T
      const value = await load()
      entries().set(`${id}:${key}`, serialize(value), { ttl: keepFor })
      return value
    },
  }
}
