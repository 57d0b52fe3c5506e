import { seedSharedData } from '@/config/shared-data'
import { messageOf } from '@/lib/core/message-of'
import { asOwner } from '@/lib/db/owner'
import { type Shard, SHARED_SCHEMA } from '@/lib/db/placement'
import { withShared } from '@/lib/db/shared-client'
import { SetupError } from '@/lib/env/setup-error'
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

  await withShared(shard, seedSharedData).catch((cause: unknown) => {
    throw new SetupError(
      `config/shared-data.ts failed on shard ${shard.name}: ${messageOf(cause)}`,
      { cause },
    )
  })
}
