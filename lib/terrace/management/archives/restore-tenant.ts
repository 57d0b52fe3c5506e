import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { isSealed } from '@/lib/terrace/foundation/core/secrets'
import { type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { sqlState } from '@/lib/terrace/foundation/db/owner'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { choicesOf } from '@/lib/terrace/foundation/input/choices'
import { enqueue } from '@/lib/terrace/foundation/queue/enqueue'
import {
  fail,
  failAll,
  ok,
  type Problem,
  type Result,
} from '@/lib/terrace/foundation/results/result'
import { endOrphans } from '@/lib/terrace/identity/members/leaving'
import { recordInControl, type Source } from '@/lib/terrace/kernel/audit/record'
import { bucket } from '@/lib/terrace/kernel/files/bucket'
import { syncFile } from '@/lib/terrace/kernel/files/sync-files'
import { withMoveLock } from '@/lib/terrace/management/moves/move'
import type { MoveTarget } from '@/lib/terrace/management/moves/plan-move'
import { abandonMove, moveTenant } from '@/lib/terrace/management/moves/run-move'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import { recoverTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { isPlanKey, planKeys, storedOptions } from '@/lib/terrace/tenancy/plans/plan'
import { openRegions } from '@/lib/terrace/tenancy/shards/shards'
import { findTenant, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { inherit, lockTree } from '@/lib/terrace/tenancy/tenants/tree'
import { replacePeople } from './control-entries'
import type { Header } from './format'
import { loadEvents, type Loading, migrationsOf, replaceRows } from './load-archive'
import { type ArchiveFile, BadArchive, checkArchive, type Contents } from './read-archive'

export type RestoreStep = 'checking' | 'loading' | 'finishing'

/** With what must be set or proven again, and what differs from the archive. */
export type Restored = Tenant & { notes: Problem[] }

export type RestoreOptions = MoveTarget & {
  /** Makes a copy under this slug. */
  as?: string
  /** Asked before the data of a tenant that still exists is replaced. */
  mayReplace: (tenant: Tenant) => Promise<boolean>
  onStep?: (step: RestoreStep) => void
  onRows?: (done: number, total: number) => void
}

type Restoring = Contents & Loading & Pick<RestoreOptions, 'onStep'> & { source: Source }

/** Secrets are in no archive, so the tenant keeps those that it has. */
async function restoreOptions(
  db: ControlDb,
  { id, ownOptions }: Tenant,
  archived: Header['tenant']['options'],
): Promise<void> {
  const secrets = Object.entries(storedOptions(ownOptions)).filter(([, value]) => isSealed(value))
  const logo = archived.logo ? `${id}/${Date.now()}` : undefined
  await lockTree(db)
  await db.tenant.updateMany({
    where: { id },
    data: { ownOptions: { ...archived, ...Object.fromEntries(secrets), logo } },
  })
  await inherit(db, id)
}

async function load(tenant: Tenant, restoring: Restoring): Promise<void> {
  restoring.onStep?.('loading')
  await replaceRows(tenant, restoring)
  restoring.onStep?.('finishing')
  await loadEvents(tenant, restoring)
}

async function finish(
  db: ControlDb,
  tenant: Tenant,
  { header, people, source }: Restoring,
): Promise<undefined> {
  await replacePeople(db, tenant, people)
  await endOrphans(db, { ...source, tenant })
  await restoreOptions(db, tenant, header.tenant.options)
  if (bucket()) await enqueue(db, syncFile, {}, tenant.id)
  await recordInControl(db, { ...source, tenant }, 'workspace.restored', {
    slug: header.tenant.slug,
    date: header.exportedAt.toISOString().slice(0, 16).replace('T', ' '),
  })
  return undefined
}

/** Its plan, slug and place in the tree stay as they are now. */
async function replace(
  { id }: Tenant,
  restoring: Restoring,
  wish: MoveTarget,
): Promise<Result<Tenant>> {
  const { source, header } = restoring
  await withMoveLock(id, async () => {
    await abandonMove(id)
    const tenant = await findTenant({ id })
    if (!tenant) throw new SetupError('The tenant has just been purged. Restore it again.')
    await migrateTenants({ tenant: tenant.slug })
    await load(tenant, restoring)
    await withControl(async (db) => {
      await finish(db, tenant, restoring)
      await db.tenant.updateMany({ where: { id }, data: { name: header.tenant.name } })
    })
  })

  const about = { ...source, tenant: { id } }
  const recovered = await recoverTenant(about)
  const moved = recovered.ok ? await moveTenant(about, wish) : recovered
  return moved.ok ? ok((await findTenant({ id })) as Tenant) : moved
}

async function create(
  restoring: Restoring,
  { as, isolation, shard, region }: RestoreOptions,
): Promise<Result<Tenant>> {
  const { id, slug, name, plan, planVersion, ...was } = restoring.header.tenant
  if (!isPlanKey(plan)) return fail('archive.unknownPlan', { plan, ...choicesOf(planKeys, plan) })
  const parent = was.parentId ? await findTenant({ id: was.parentId }) : undefined
  const isRegionKept = was.region && !shard && (await openRegions()).includes(was.region)

  return createTenant({
    name,
    plan,
    planVersion,
    isolation,
    shard,
    ...(as ? { slug: as } : { id, slug }),
    region: region ?? (isRegionKept ? was.region : undefined),
    parentId: parent?.status === 'deleted' ? undefined : parent?.id,
    load: (tenant) => load(tenant, restoring),
    async founder(db, tenant) {
      const { trialEndsAt, trialPlan, isLapsed } = was
      await db.tenant.updateMany({
        where: { id: tenant.id },
        data: { trialEndsAt, trialPlan, isLapsed },
      })
      return finish(db, tenant, restoring)
    },
  })
}

/** Nothing is changed until the whole archive has been read, and found sound. */
export async function restoreTenant(
  source: Source,
  file: ArchiveFile,
  options: RestoreOptions,
): Promise<Result<Restored>> {
  try {
    options.onStep?.('checking')
    const contents = await checkArchive(file)
    let done = 0
    const restoring: Restoring = {
      ...contents,
      source,
      file,
      onStep: options.onStep,
      hasNewIds: Boolean(options.as),
      migrations: migrationsOf(contents.header),
      onRows: (count) => options.onRows?.((done += count), contents.rowCount),
    }

    const existing = !options.as && (await findTenant({ id: contents.header.tenant.id }))
    if (existing && !(await options.mayReplace(existing)))
      return fail('archive.wouldReplace', { slug: existing.slug })
    const restored = await (existing
      ? replace(existing, restoring, options)
      : create(restoring, options))
    return restored.ok ? ok({ ...restored.value, notes: [] }) : restored
  } catch (error) {
    if (error instanceof BadArchive) return failAll([error.problem])
    // Classes 22 and 23: a value or a key that the tables do not take.
    if (/^2[23]/.test(sqlState(error) ?? ''))
      return fail('archive.badRow', { reason: messageOf(error) })
    throw error
  }
}
