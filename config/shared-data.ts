import type { SharedDb } from '@/lib/terrace/config'

/**
 * Fills the models marked `/// @shared`. It runs on every shard at each start, `migrate` and
 * `seed`, so it must be idempotent: use `upsert`, or `createMany` with `skipDuplicates`.
 */
export const seedSharedData: (db: SharedDb) => Promise<unknown> = async () => {}
