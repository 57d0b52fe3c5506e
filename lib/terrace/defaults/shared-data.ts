import type { SharedDb } from '@/lib/terrace/config'

export const seedSharedData: (db: SharedDb) => Promise<unknown> = async () => {}
