import { control } from '@/lib/terrace/foundation/db/control'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { system } from '@/lib/terrace/kernel/access/caller'
import { deepestFirst } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { isolationOf } from '@/lib/terrace/tenancy/shards/choose-place'
import { findTenants, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { branchOf, lineageOf } from '@/lib/terrace/tenancy/tenants/tree'
import { isCancellation } from './cancel-move'
import { RELOCATE_JOB, type Relocation } from './request-relocation'
import { moveTenant } from './run-move'

/** On another customer's shard, in a database that was left, or outside its root's own. */
async function isMisplaced(tenant: Tenant): Promise<boolean> {
  const { shard, isolation } = tenant.placement
  const { reservedFor, dedicated, capacity } = await control().shard.findUniqueOrThrow({
    where: { name: shard.name },
  })
  if (reservedFor && !lineageOf(tenant).includes(reservedFor)) return true
  if (dedicated) return capacity === 0
  const above = { id: { in: tenant.ancestorIds }, isolation: 'database' } as const
  return isolation === 'schema' && (await control().tenant.count({ where: above })) > 0
}

/**
 * After a change of plan or tree, moves each tenant of a branch that belongs elsewhere now. One
 * whose level an operator chose keeps it for as long as the plan's level stays the same.
 */
export const relocate: Job<Relocation> = {
  name: RELOCATE_JOB,
  async run({ tenantId, was }) {
    const branch = await findTenants(branchOf(tenantId))
    const top = branch.find(({ id }) => id === tenantId)
    for (const tenant of branch.sort(deepestFirst).reverse()) {
      const isolation = top && isolationOf(top) !== was ? isolationOf(tenant) : undefined
      const leave = await isMisplaced(tenant)
      if (!isolation && !leave) continue

      const moved = await moveTenant({ tenant, actor: system }, { isolation }, { leave })
      // Throwing has the job retried, which would start a cancelled move again.
      if (!moved.ok && !isCancellation(moved))
        throw new Error(`${tenant.slug}: ${describeProblems(moved.problems)}`)
    }
  },
}
