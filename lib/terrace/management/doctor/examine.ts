import pMap from 'p-map'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { control, controlPool } from '@/lib/terrace/foundation/db/control'
import { isLocked } from '@/lib/terrace/foundation/db/locks'
import { withOwnerPools } from '@/lib/terrace/foundation/db/owner-pools'
import { placeOf } from '@/lib/terrace/foundation/db/placement'
import { serverVariable } from '@/lib/terrace/foundation/env'
import { discardAbandoned } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { isInterrupted, withMoveLock } from '@/lib/terrace/management/moves/move'
import { abandonMove, resumeMoves } from '@/lib/terrace/management/moves/run-move'
import { dropAbandonedCopies } from '@/lib/terrace/management/rehearsal/leftovers'
import { openSite } from '@/lib/terrace/tenancy/migrations/isolation/site'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { openPlacement } from '@/lib/terrace/tenancy/placements/placements'
import { shardsInUse } from '@/lib/terrace/tenancy/shards/shards'
import { slugLock } from '@/lib/terrace/tenancy/tenants/slug-lock'
import { findTenant, findTenants, type Tenant, whole } from '@/lib/terrace/tenancy/tenants/tenant'
import { examineCapacity } from './examine-capacity'
import { examineSchema } from './examine-schema'
import { examineShard } from './examine-shard'
import { examineShared } from './examine-shared'
import type { Finding } from './finding'
import { buildReferenceSchema } from './reference-schema'

async function examineRecords(): Promise<Finding[]> {
  const findings: Finding[] = []
  const leftover = {
    kind: 'leftover',
    mend: 'Run: doctor --fix. A running worker does the same by itself.',
  } as const
  for (const { slug, status } of await control().tenant.findMany({ where: { NOT: whole } })) {
    if (await isLocked(controlPool(), slugLock(slug))) continue
    findings.push({
      ...leftover,
      where: slug,
      problem: `Its ${status === 'provisioning' ? 'set-up' : 'removal'} was cut short.`,
    })
  }
  for (const move of await control().move.findMany({ include: { tenant: true } })) {
    if (!(await isInterrupted(move))) continue
    findings.push({
      ...leftover,
      where: move.tenant.slug,
      problem: `Its move was cut short at the step "${move.step}".`,
    })
  }
  return findings
}

/** Opens the placement of a tenant that is not moving. */
function reopen(slug: string): Promise<unknown> {
  return findTenant({ slug }).then(
    (found) =>
      found &&
      withMoveLock(found.id, async () => {
        await abandonMove(found.id)
        const tenant = await findTenant({ id: found.id })
        if (tenant) await openPlacement(tenant)
      }),
  )
}

type Options = { fix?: boolean; onProgress?: (done: number, total: number) => void }

/** Visits every shard and schema. With `fix` it mends what loses no data, and reports the rest. */
export async function examine({ fix = false, onProgress }: Options = {}): Promise<Finding[]> {
  if (fix) {
    await discardAbandoned()
    await dropAbandonedCopies()
    await resumeMoves.run(undefined as never)
  }
  const reference = await buildReferenceSchema(readMigrations('tenant'))
  const findings = [...(await examineRecords()), ...(await examineCapacity(reference))]

  await withOwnerPools(4, async (borrow) => {
    const reachable: string[] = []
    for (const shard of await shardsInUse()) {
      try {
        for (const finding of await borrow(shard, (sql) => examineShard(sql, shard))) {
          if (fix && finding.kind === 'placement') await reopen(finding.where)
          else findings.push(finding)
        }
        reachable.push(shard.name)
      } catch (error) {
        const mend = `Check that its server runs, and that ${serverVariable(shard.server)} is right.`
        findings.push({
          kind: 'unreachable',
          where: `shard ${shard.name}`,
          problem: messageOf(error),
          mend,
        })
      }
    }

    const tenants = await findTenants({ shardName: { in: reachable } })
    const schemas = [
      ...new Map(tenants.map((tenant) => [placeOf(tenant.placement), tenant])).values(),
    ]
    const seen = new Set<string>()
    let done = 0
    const visit = async (tenant: Tenant): Promise<void> => {
      const { shard } = tenant.placement
      const isFirst = !seen.has(shard.name)
      seen.add(shard.name)
      const examined = borrow(shard, async (sql) => {
        const site = await openSite(sql, tenant.placement)
        const shared = isFirst ? await examineShared(site, reference, fix) : []
        return [...shared, ...(await examineSchema(site, tenant, reference, fix))]
      })
      findings.push(
        ...(await examined.catch((error: unknown): Finding[] => [
          {
            kind: 'drift',
            where: tenant.slug,
            problem: messageOf(error),
            mend: 'Mend that, and run doctor again.',
          },
        ])),
      )
      onProgress?.(++done, schemas.length)
    }
    await pMap(schemas, visit, { concurrency: 4 })
  })
  return [
    ...new Map(findings.map((finding) => [finding.where + finding.problem, finding])).values(),
  ]
}
