import type { Shard } from '@/lib/terrace/foundation/db/placement'

/**
 * Gives each server its own share of the work, in the same order, and works on all at once. So one
 * that is slow, locked or dead holds up no other. An error is thrown only when all have ended.
 */
export async function onEveryServer<Item, Result>(
  items: Item[],
  shardOf: (item: Item) => Shard,
  work: (share: Item[], server: string) => Promise<Result>,
): Promise<Result[]> {
  const shares = new Map<string, Item[]>()
  for (const item of items) {
    const { server } = shardOf(item)
    if (!shares.get(server)?.push(item)) shares.set(server, [item])
  }
  const running = [...shares].map(([server, share]) => work(share, server))
  await Promise.allSettled(running)
  return Promise.all(running)
}
