import pMap from 'p-map'
import { control } from '@/lib/terrace/foundation/db/control'
import { withOwnerPools } from '@/lib/terrace/foundation/db/owner-pools'
import { type Placed, placementFields, toPlacement } from '@/lib/terrace/foundation/db/placement'
import { onEveryServer } from '@/lib/terrace/tenancy/migrations/on-every-server'
import { pooledSize, schemaSize } from '@/lib/terrace/tenancy/shards/schema-size'
import { checkChosen, type Chosen, slugIn } from '@/lib/terrace/tenancy/tenants/chosen'
import { whole } from '@/lib/terrace/tenancy/tenants/tenant'

export type Candidate = Placed & { slug: string }

type Pace = { concurrency: number; signal?: AbortSignal }

const LARGEST = 5
const SAMPLE = 20

/** It asks only for what the control plane has always had, since that may be behind this release too. */
export async function findCandidates(version: number, chosen: Chosen): Promise<Candidate[]> {
  await checkChosen(chosen)
  const rows = await control().tenant.findMany({
    where: { ...whole, slug: slugIn(chosen) },
    select: { ...placementFields, id: true, slug: true, schemaVersion: true },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  })
  return rows
    .filter(({ schemaVersion }) => schemaVersion < version)
    .map((row) => ({ id: row.id, slug: row.slug, placement: toPlacement(row) }))
}

/** As the worker last measured them. Others are measured now, and count as empty if that fails. */
async function readSizes(tenants: Candidate[], pace: Pace): Promise<Map<string, number>> {
  const known = await control()
    .tenantSize.findMany({
      where: { bytes: { not: null } },
      select: { tenantId: true, bytes: true },
    })
    .catch(() => []) // The first release had no such table.
  const sizes = new Map(known.map(({ tenantId, bytes }) => [tenantId, bytes ?? 0]))

  await withOwnerPools(pace.concurrency, (borrow) => {
    async function measure(tenant: Candidate): Promise<void> {
      const { shard, schema, isolation } = tenant.placement
      const bytes = await borrow(shard, (sql) =>
        isolation === 'pooled' ? pooledSize(sql, tenant) : schemaSize(sql, schema),
      ).catch(() => 0)
      sizes.set(tenant.id, bytes ?? 0)
    }
    return onEveryServer(
      tenants.filter(({ id }) => !sizes.has(id)),
      ({ placement }) => placement.shard,
      (share) => pMap(share, measure, pace),
    )
  })
  return sizes
}

/** The largest few, which take longest, and some of the others at random. */
export async function largestAndSample(tenants: Candidate[], pace: Pace): Promise<Candidate[]> {
  if (tenants.length <= LARGEST + SAMPLE) return tenants
  const sizes = await readSizes(tenants, pace)
  const others = tenants.toSorted((a, b) => (sizes.get(b.id) ?? 0) - (sizes.get(a.id) ?? 0))
  const chosen = others.splice(0, LARGEST)
  while (chosen.length < LARGEST + SAMPLE)
    chosen.push(...others.splice(Math.floor(Math.random() * others.length), 1))
  return chosen
}
