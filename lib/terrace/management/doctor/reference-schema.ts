import type { Migration } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { withScratchSchema } from '@/lib/terrace/tenancy/migrations/scratch-schema'
import { tenantScripts } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import { sharedScripts } from '@/lib/terrace/tenancy/migrations/shared-schema'
import { describeSchema, type Structure } from './describe-schema'

/** What the migrations make when nothing interferes. */
export type ReferenceSchema = {
  migrations: Migration[]
  own: Structure
  /** Undefined if no table is shared. */
  shared?: Structure
  /** Built when it is first asked for, since not all migrations can be pooled. */
  pooled: () => Promise<Structure>
}

export function buildReferenceSchema(migrations: Migration[]): Promise<ReferenceSchema> {
  const hasShared = sharedScripts(tenantScripts(migrations)).length > 0
  let pooled: Promise<Structure> | undefined
  return withScratchSchema('schema', migrations, async (site) => ({
    migrations,
    own: await describeSchema(site),
    shared: hasShared ? await describeSchema(site, site.sharedSchema) : undefined,
    pooled: () => (pooled ??= withScratchSchema('pooled', migrations, describeSchema)),
  }))
}
