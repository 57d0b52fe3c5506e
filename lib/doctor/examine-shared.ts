import { pendingMigrations, readHistory } from '@/lib/migrations/history'
import { tenantScripts } from '@/lib/migrations/script/tenant-scripts'
import { secureShared, sharedRepairs, sharedScripts } from '@/lib/migrations/shared-schema'
import type { Site } from '@/lib/migrations/walls/site'
import { describeSchema, differences, onPath } from './describe-schema'
import type { Finding } from './finding'
import type { Standard } from './standard'

/** The shared tables of the site's shard. While they are behind, so are its tenants. */
export async function examineShared(
  site: Site,
  { migrations, shared }: Standard,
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
