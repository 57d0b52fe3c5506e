import { log } from '@/lib/terrace/foundation/core/log'
import { control, type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { type TenantDb, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { addMember } from '@/lib/terrace/identity/members/add-member'
import type { Account } from '@/lib/terrace/kernel/access/caller'
import { readRoles } from '@/lib/terrace/kernel/access/roles'
import { discardUnfinished } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { runHooks } from '@/lib/terrace/management/lifecycle/lifecycle'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { buildSchema, openPlacement } from '@/lib/terrace/tenancy/placements/placements'
import { seedPooled } from '@/lib/terrace/tenancy/placements/seed-pooled'
import { planOf } from '@/lib/terrace/tenancy/plans/plan'
import { createDatabase } from '@/lib/terrace/tenancy/shards/dedicated-database'
import { slugProblem } from '@/lib/terrace/tenancy/tenants/slug'
import { withSlugLock } from '@/lib/terrace/tenancy/tenants/slug-lock'
import { type Tenant, tenantFields, toTenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { inherit, lockTree } from '@/lib/terrace/tenancy/tenants/tree'
import { isAlias } from './check-slug'
import { type Reservation, reserveTenant } from './reserve-tenant'
import type { Step } from './steps'

export type NewTenant = Reservation & {
  /** Finds or makes the founder's account, in the transaction that opens the tenant. */
  founder: (db: ControlDb, tenant: Tenant) => Promise<Account | undefined>
  /** Loads more rows than one unit of work could. */
  load?: (tenant: Tenant) => Promise<void>
  /** Adds rows that the tenant must not be seen without. */
  populate?: (db: TenantDb) => Promise<void>
  onStep?: (step: Step) => void
}

/** All or nothing: after a failure or a crash at any step, the slug is free and nothing is left. */
export async function createTenant(wanted: NewTenant): Promise<Result<Tenant>> {
  const { slug } = wanted
  const problem = slugProblem(slug)
  if (problem) return failField('slug', problem)
  if (await isAlias(slug)) return failField('slug', 'slug.taken')

  return withSlugLock(slug, async () => {
    await discardUnfinished(slug)
    const reserved = await reserveTenant(wanted)
    if (!reserved.ok) return reserved
    try {
      return await provision(reserved.value, wanted)
    } finally {
      await discardUnfinished(slug).catch((err: unknown) =>
        log().warn({ err, tenant: slug }, 'A failed sign-up will be cleared later'),
      )
    }
  })
}

async function provision(tenant: Tenant, wanted: NewTenant): Promise<Result<Tenant>> {
  const { id, placement } = tenant
  const where = { id, status: 'provisioning' } as const
  const migrations = readMigrations('tenant')

  async function begin(step: Step): Promise<void> {
    await control().tenant.update({ where, data: { step }, select: { id: true } })
    wanted.onStep?.(step)
  }

  await begin('database')
  if (placement.isolation === 'database') await createDatabase(placement.shard)

  await begin('schema')
  await buildSchema(placement, migrations)
  await openPlacement(tenant)
  await seedPooled(tenant, migrations)
  await wanted.load?.(tenant)
  if (wanted.populate) await withTenant(tenant, wanted.populate)

  await begin('hooks')
  const hooks = await runHooks('created', tenant)
  if (!hooks.ok) return hooks

  await begin('owner')
  return withControl(async (db) => {
    const founder = await wanted.founder(db, tenant)
    const key = { in: planOf(tenant).founderRoles }
    if (founder) await addMember(db, tenant, founder, await readRoles(db, { key, tenantId: null }))
    await lockTree(db)
    const data = { status: 'active', step: null, schemaVersion: migrations.length } as const
    await db.tenant.update({ where, data, select: { id: true } })
    await inherit(db, id)
    return ok(toTenant(await db.tenant.findUniqueOrThrow({ where: { id }, select: tenantFields })))
  })
}
