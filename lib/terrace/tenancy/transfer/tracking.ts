import { asOwner } from '@/lib/terrace/foundation/db/owner'
import type { Placed } from '@/lib/terrace/foundation/db/placement'

export async function stopTracking({ placement }: Placed): Promise<void> {
  await asOwner(placement.shard, () => Promise.resolve())
}
