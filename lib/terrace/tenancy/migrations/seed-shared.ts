import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { product } from '@/lib/terrace/foundation/core/product'
import { asOwner } from '@/lib/terrace/foundation/db/owner'
import { type Shard, SHARED_SCHEMA } from '@/lib/terrace/foundation/db/placement'
import { withShared } from '@/lib/terrace/foundation/db/shared-client'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { pendingMigrations, readHistory } from './history'
import { readMigrations } from './read-migrations'
import { tenantScripts } from './script/tenant-scripts'
import { sharedScripts } from './shared-schema'

/** Runs the product's seed, if the shard has shared tables and they are as this release has them. */
export async function seedShared(shard: Shard): Promise<void> {
  const wanted = sharedScripts(tenantScripts(readMigrations('tenant')))
  if (wanted.length === 0) return
  const history = await asOwner(shard, (sql) => readHistory(sql, SHARED_SCHEMA))
  if (pendingMigrations(wanted, history).length > 0) return

  const { seedSharedData } = await product()
  await withShared(shard, seedSharedData).catch((cause: unknown) => {
    throw new SetupError(
      `config/shared-data.ts failed on shard ${shard.name}: ${messageOf(cause)}`,
      { cause },
    )
  })
}
