import { Semaphore } from 'async-mutex'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { lockSession } from '@/lib/terrace/foundation/db/locks'
import { asOwner, mainShard } from '@/lib/terrace/foundation/db/owner'

// Each holder has connections of its own, so a rush of sign-ups takes turns.
const turns = singleton('slug-locks', () => new Semaphore(4))

export const slugLock = (slug: string): string => `slug:${slug}`

/**
 * Held while a tenant is made or discarded. It ends with its process, so an unfinished tenant
 * whose lock is free has been abandoned.
 */
export function withSlugLock<T>(slug: string, work: () => Promise<T>): Promise<T> {
  return turns().runExclusive(() =>
    asOwner(mainShard, async (sql) => {
      await lockSession(sql, slugLock(slug))
      return work()
    }),
  )
}
