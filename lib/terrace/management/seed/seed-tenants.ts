import pMap from 'p-map'
import { defaultPlan } from '@/config/plans'
import { product } from '@/lib/terrace/foundation/core/product'
import { type Failure, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { createTenantFor } from '@/lib/terrace/management/provisioning/create-tenant-for'
import { findTenants } from '@/lib/terrace/tenancy/tenants/tenant'

/** Tenants t1 to tN with sample data, for trials at scale. It makes no password and sends no mail. */
export async function seedTenants(
  count: number,
  onProgress?: (done: number, total: number) => void,
): Promise<Result<{ created: number; skipped: number }>> {
  const { addSampleData } = await product()
  const existing = new Set((await findTenants()).map(({ slug }) => slug))
  const missing = Array.from({ length: count }, (_, i) => i + 1).filter(
    (n) => !existing.has(`t${n}`),
  )

  let created = 0
  let done = 0
  let failure: Failure | undefined
  async function seed(n: number): Promise<void> {
    if (failure) return
    const result = await createTenantFor(
      { email: `owner@t${n}.test`, mail: false },
      {
        slug: `t${n}`,
        name: `Tenant ${n}`,
        plan: defaultPlan,
        populate: (db) => addSampleData(db, n),
      },
    )
    if (result.ok) created++
    else if (result.problems[0]?.code !== 'slug.taken') failure = result
    onProgress?.(++done, missing.length)
  }

  await pMap(missing, seed, { concurrency: 4 })
  return failure ?? ok({ created, skipped: count - created })
}
