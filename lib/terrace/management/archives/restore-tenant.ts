import { withControl } from '@/lib/terrace/foundation/db/control'
import { SetupError } from '@/lib/terrace/foundation/env/setup-error'
import { choicesOf } from '@/lib/terrace/foundation/input/choices'
import {
  fail,
  failAll,
  ok,
  type Problem,
  type Result,
} from '@/lib/terrace/foundation/results/result'
import type { Source } from '@/lib/terrace/kernel/audit/record'
import { withMoveLock } from '@/lib/terrace/management/moves/move'
import type { MoveTarget } from '@/lib/terrace/management/moves/plan-move'
import { abandonMove, moveTenant } from '@/lib/terrace/management/moves/run-move'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import { recoverTenant } from '@/lib/terrace/management/tenants/delete-tenant'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { isPlanKey, planKeys } from '@/lib/terrace/tenancy/plans/plan'
import { isolationOf } from '@/lib/terrace/tenancy/shards/choose-place'
import { openRegions } from '@/lib/terrace/tenancy/shards/shards'
import { findTenant, findTenants, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import type { Header } from './format'
import { loadEvents, type Loading, migrationsOf, replaceRows } from './load-archive'
import { problemOf } from './problem-of'
import { type ArchiveFile, checkArchive } from './read-archive'
import { type ControlPart, restoreControl, tryControl } from './restore-control'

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

type Restore = ControlPart & Loading & Pick<RestoreOptions, 'onStep'>

async function load(tenant: Tenant, restore: Restore): Promise<void> {
  restore.onStep?.('loading')
  await replaceRows(tenant, restore)
  restore.onStep?.('finishing')
  await loadEvents(tenant, restore)
}

/** Its plan, slug and place in the tree stay as they are now. */
async function replace(
  { id }: Tenant,
  restore: Restore,
  wish: MoveTarget,
): Promise<Result<Restored>> {
  const { source, header } = restore
  const notes = await withMoveLock(id, async () => {
    await abandonMove(id)
    const tenant = await findTenant({ id })
    if (!tenant) throw new SetupError('The tenant has just been purged. Restore it again.')
    await migrateTenants({ tenant: tenant.slug })
    await tryControl(tenant, restore)
    await load(tenant, restore)
    return withControl(async (db) => {
      const notes = await restoreControl(db, tenant, restore)
      await db.tenant.updateMany({ where: { id }, data: { name: header.tenant.name } })
      return notes
    })
  })

  const about = { ...source, tenant: { id } }
  const recovered = await recoverTenant(about)
  const moved = recovered.ok ? await moveTenant(about, wish) : recovered
  return moved.ok ? ok({ ...((await findTenant({ id })) as Tenant), notes }) : moved
}

/** A parent lends its secrets, so the word of a file counts only where the original is gone. */
async function parentIdFor({ id, parentId }: Header['tenant']): Promise<string | undefined> {
  const original = await findTenant({ id })
  return original ? original.ancestorIds.at(-1) : (parentId ?? undefined)
}

async function create(
  restore: Restore,
  { as, isolation, shard, region }: RestoreOptions,
): Promise<Result<Restored>> {
  const { id, slug, name, plan, planVersion, ...was } = restore.header.tenant
  if (!isPlanKey(plan)) return fail('archive.unknownPlan', { plan, ...choicesOf(planKeys, plan) })
  const parentId = await parentIdFor(restore.header.tenant)
  const [parent] = parentId ? await findTenants({ id: parentId, status: { not: 'deleted' } }) : []
  const keptLevel = as || isolation ? undefined : was.isolation
  const isRegionKept = was.region && !shard && (await openRegions()).includes(was.region)

  let notes: Problem[] = []
  const created = await createTenant({
    name,
    plan,
    planVersion,
    isolation: isolation ?? keptLevel,
    shard,
    ...(as ? { slug: as } : { id, slug }),
    region: region ?? (isRegionKept ? was.region : undefined),
    parentId: parent?.id,
    load: (tenant) => load(tenant, restore),
    async founder(db, tenant) {
      const { trialEndsAt, trialPlan, isLapsed } = was
      await db.tenant.updateMany({
        where: { id: tenant.id },
        data: { trialEndsAt, trialPlan, isLapsed },
      })
      notes = await restoreControl(db, tenant, restore)
      if (parent) notes.unshift({ code: 'restored.parent', params: { slug: parent.slug } })
      else if (parentId) notes.unshift({ code: 'restored.noParent', params: { slug: tenant.slug } })
      if (keptLevel && keptLevel !== isolationOf(tenant))
        notes.push({ code: 'restored.override', params: { name: 'isolation', value: keptLevel } })
      return undefined
    },
  })
  return created.ok ? ok({ ...created.value, notes }) : created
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
    const { header, rowCount } = contents
    const isCopy = Boolean(options.as)
    /** The tables whose rows hold the original's own id, which a copy cannot have. */
    const naming = new Set<string>()
    let done = 0
    const restore: Restore = {
      ...contents,
      source,
      file,
      isCopy,
      migrations: migrationsOf(header),
      onStep: options.onStep,
      onRows(table, lines) {
        if (isCopy && lines.some((line) => line.includes(header.tenant.id))) naming.add(table)
        options.onRows?.((done += lines.length), rowCount)
      },
    }

    const existing = !isCopy && (await findTenant({ id: header.tenant.id }))
    if (existing && !(await options.mayReplace(existing)))
      return fail('archive.wouldReplace', { slug: existing.slug })
    const restored = await (existing
      ? replace(existing, restore, options)
      : create(restore, options))
    if (!restored.ok) return restored

    const { notes } = restored.value
    if (existing) notes.push({ code: 'restored.links' })
    if (isCopy) notes.push({ code: 'restored.copy' })
    for (const table of naming)
      notes.push({ code: 'restored.namesOriginal', params: { table, id: header.tenant.id } })
    return restored
  } catch (error) {
    const problem = problemOf(error)
    if (problem) return failAll([problem])
    throw error
  }
}
