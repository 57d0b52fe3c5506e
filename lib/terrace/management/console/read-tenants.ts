import { z } from 'zod'
import { control } from '@/lib/terrace/foundation/db/control'
import { type Borrow, withOwnerPools } from '@/lib/terrace/foundation/db/owner-pools'
import type { Placement } from '@/lib/terrace/foundation/db/placement'
import { containing, line, noInput, optional, text } from '@/lib/terrace/foundation/input/fields'
import { byName, mapPage, type Page } from '@/lib/terrace/foundation/input/paging'
import { ok } from '@/lib/terrace/foundation/results/result'
import { ownerEmails } from '@/lib/terrace/identity/members/owner-emails'
import {
  fleetOperation,
  operatorOperation,
} from '@/lib/terrace/kernel/operations/operator-operation'
import { measureEach } from '@/lib/terrace/management/metrics/metrics'
import { regionOf } from '@/lib/terrace/management/moves/plan-move'
import { descendantsOf, toSubTenant } from '@/lib/terrace/management/tenants/sub-tenants'
import { downtimeOf } from '@/lib/terrace/tenancy/downtime/downtime'
import { planKeys } from '@/lib/terrace/tenancy/plans/plan'
import { schemaSize } from '@/lib/terrace/tenancy/shards/schema-size'
import {
  findTenants,
  type Tenant,
  tenantFields,
  toTenant,
  whole,
} from '@/lib/terrace/tenancy/tenants/tenant'

const permission = 'operator.read'

export const tenantStates = ['active', 'paused', 'deleted'] as const

const tenantFilter = z.object({
  ...byName.input,
  query: text(200).default(''),
  plan: optional(z.enum(planKeys)),
  status: optional(z.enum(tenantStates)),
  shard: optional(line(100)),
})

async function tenantPage({
  query,
  plan,
  status,
  shard,
  ...input
}: z.output<typeof tenantFilter>): Promise<Page<Tenant>> {
  const like = containing(query)
  const matches = {
    ...(query && {
      OR: [{ name: like }, { slug: like }, { members: { some: { email: query.toLowerCase() } } }],
    }),
    plan: plan ?? undefined,
    status: status ?? undefined,
    shardName: shard ?? undefined,
  }
  const page = await byName.page(input, (window) =>
    control().tenant.findMany({
      ...window,
      where: { AND: [window.where, whole, matches] },
      select: tenantFields,
    }),
  )
  return mapPage(page, toTenant)
}

/** On disk, with indexes. Undefined for a pooled tenant, and for one whose shard does not answer. */
async function sizesOf(tenants: Tenant[]): Promise<(number | undefined)[]> {
  const sizeOf = (borrow: Borrow, { shard, schema }: Placement): Promise<number | undefined> =>
    borrow(shard, (sql) => schemaSize(sql, schema)).catch(() => undefined)
  return withOwnerPools(1, (borrow) =>
    Promise.all(
      tenants.map(async ({ placement }) =>
        placement.isolation === 'pooled' ? undefined : sizeOf(borrow, placement),
      ),
    ),
  )
}

export const searchTenants = operatorOperation({
  permission,
  input: tenantFilter,
  async run(_, input) {
    const page = await tenantPage(input)
    const sizes = await sizesOf(page.data)
    return ok({
      ...page,
      data: page.data.map((tenant, index) => ({ ...tenant, bytes: sizes[index] })),
    })
  },
})

export const inspectTenant = fleetOperation({
  permission,
  input: noInput,
  async run({ tenant, actor }) {
    const { id: tenantId, ancestorIds } = tenant
    const db = control()
    const [bytes] = await sizesOf([tenant])
    return ok({
      tenant,
      bytes,
      region: await regionOf(db, tenant),
      downtime: await downtimeOf(tenant),
      members: await db.member.count({ where: { tenantId } }),
      owners: await ownerEmails(tenantId),
      parent: (await findTenants({ id: { in: ancestorIds.slice(-1) } }))[0],
      below: (await descendantsOf(tenant)).map((each) => toSubTenant(tenant, each)),
      move: await db.move.findUnique({ where: { tenantId } }),
      support: await db.supportGrant.findFirst({
        where: { tenantId, accountId: actor.id, expiresAt: { gt: new Date() } },
      }),
    })
  },
})

export const reportOnTenants = operatorOperation({
  permission,
  input: tenantFilter,
  async run(_, input) {
    const page = await tenantPage(input)
    const measured = await measureEach(page.data)
    return ok({
      ...page,
      data: page.data.map((tenant, index) => ({ ...tenant, metrics: measured[index] })),
    })
  },
})
