import { control } from '@/lib/terrace/foundation/db/control'
import { placeOf } from '@/lib/terrace/foundation/db/placement'
import { pendingMigrations, readHistory } from '@/lib/terrace/tenancy/migrations/history'
import {
  describeEscape,
  findEscapes,
} from '@/lib/terrace/tenancy/migrations/isolation/find-escapes'
import {
  findUnguarded,
  secureSchema,
} from '@/lib/terrace/tenancy/migrations/isolation/secure-schema'
import type { Site } from '@/lib/terrace/tenancy/migrations/isolation/site'
import {
  awaitsDistribution,
  distributeSchema,
} from '@/lib/terrace/tenancy/shards/distribute-schema'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { describeSchema, differences, onPath } from './describe-schema'
import type { Finding } from './finding'
import type { ReferenceSchema } from './reference-schema'

export async function examineSchema(
  site: Site,
  tenant: Tenant,
  { migrations, own, pooled }: ReferenceSchema,
  fix: boolean,
): Promise<Finding[]> {
  const { placement, slug } = tenant
  const { sql, schema, shard, isPooled } = site
  const where = isPooled ? placeOf(placement) : slug
  const findings: Finding[] = []
  const found = (kind: Finding['kind'], problem: string, mend: string): number =>
    findings.push({ kind, where, problem, mend })

  const history = await readHistory(sql, schema)
  if (!history) {
    found(
      'placement',
      `The schema ${schema} is missing from shard ${shard.name}.`,
      'Bring it back from a backup, or restore an archive with: tenant restore FILE --as SLUG',
    )
    return findings
  }

  const pending = pendingMigrations(migrations, history)
  if (pending.length > 0) {
    const schemaVersion = migrations.length - pending.length
    const isSummaryWrong = tenant.schemaVersion > schemaVersion
    if (fix && isSummaryWrong)
      await control().tenant.updateMany({
        where: { shardName: shard.name, schema },
        data: { schemaVersion },
      })
    const problem =
      `It lacks ${pending.map(({ name }) => name).join(', ')}. ${tenant.migrationError ?? ''}`.trim()
    found(
      'behind',
      problem,
      isSummaryWrong && !fix
        ? 'Run: doctor --fix, and then: migrate'
        : `${tenant.migrationError ? 'Mend what that error names. ' : ''}Run: migrate`,
    )
  } else if (history.length === migrations.length) {
    for (const problem of differences(
      isPooled ? await pooled() : own,
      await describeSchema(site),
    )) {
      found(
        'drift',
        problem,
        `Undo the change in schema ${schema} on shard ${shard.name}. If it is wanted, make it with a migration.`,
      )
    }
  }

  const escapes = await findEscapes(site)
  for (const escape of escapes)
    found(
      'policy',
      describeEscape(escape),
      `Change or drop it in schema ${schema} on shard ${shard.name}.`,
    )
  if (fix && escapes.length === 0) await onPath(site, () => secureSchema(site))
  for (const subject of await onPath(site, () => findUnguarded(site)))
    found(
      'policy',
      `The row security, guards or grants of ${subject} are missing or changed.`,
      'Run: doctor --fix',
    )

  if (await awaitsDistribution(sql, placement)) {
    if (fix && escapes.length === 0) await distributeSchema(sql, placement)
    else
      found(
        'placement',
        `The schema ${schema} is on the coordinator of shard ${shard.name}, and not on a worker.`,
        'Run: doctor --fix. Its tenant waits while the rows are copied.',
      )
  }
  return findings
}
