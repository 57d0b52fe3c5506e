import type { TenantDb } from '@/lib/terrace/foundation/db/with-tenant'

/** In bytes. */
export async function measureStorage(db: TenantDb): Promise<number> {
  const { _sum } = await db.storedFile.aggregate({ _sum: { size: true } })
  return _sum.size ?? 0
}
