import { readRoles } from '@/lib/access/roles'
import type { Account } from '@/lib/accounts/accounts'
import { log } from '@/lib/core/log'
import { control, type ControlDb, withControl } from '@/lib/db/control'
import { type TenantDb, withTenant } from '@/lib/db/with-tenant'
import { addMember } from '@/lib/members/add-member'
import { readMigrations } from '@/lib/migrations/read-migrations'
import { failField, ok, type Result } from '@/lib/operations/result'
import { planOf } from '@/lib/plans/plan'
import { createDatabase } from '@/lib/shards/dedicated-database'
import { isAlias } from './check-slug'
import { discardUnfinished } from './discard-tenant'
import { runHooks } from './lifecycle'
import { buildSchema, openPlacement } from './placements'
import { type Reservation, reserveTenant } from './reserve-tenant'
import { seedPooled } from './seed-pooled'
import { slugProblem } from './slug'
import { withSlugLock } from './slug-lock'
import type { Step } from './steps'
import { type Tenant, tenantFields, toTenant } from './tenant'
import { inherit, lockTree } from './tree'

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
