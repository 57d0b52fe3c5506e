import { pendingMigrations, readHistory } from '@/lib/terrace/tenancy/migrations/history'
import type { Site } from '@/lib/terrace/tenancy/migrations/isolation/site'
import { tenantScripts } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import {
  secureShared,
  sharedRepairs,
  sharedScripts,
} from '@/lib/terrace/tenancy/migrations/shared-schema'
import { describeSchema, differences, onPath } from './describe-schema'
import type { Finding } from './finding'
import type { ReferenceSchema } from './reference-schema'

/** The shared tables of the site's shard. While they are behind, so are its tenants. */
export async function examineShared(
  site: Site,
  { migrations, shared }: ReferenceSchema,
  fix: boolean,
): Promise<Finding[]> {
  const { sql, shard, sharedSchema } = site
  const history = shared && (await readHistory(sql, sharedSchema))
  if (!shared || !history) return []
  const where = `shard ${shard.name}`

  const wanted = sharedScripts(tenantScripts(migrations))
  const isCurrent =
    history.length === wanted.length && pendingMigrations(wanted, history).length === 0
  const drift = isCurrent ? differences(shared, await describeSchema(site, sharedSchema)) : []
  if (fix) await onPath(site, () => secureShared(site))
  return [
    ...drift.map((problem): Finding => ({
      kind: 'drift',
      where,
      problem,
      mend: `Undo the change in schema ${sharedSchema}. If it is wanted, make it with a migration.`,
    })),
    ...(await sharedRepairs(site)).map(({ subject }): Finding => ({
      kind: 'policy',
      where,
      problem: `The grants of ${subject} are missing or changed.`,
      mend: 'Run: doctor --fix',
    })),
  ]
}
