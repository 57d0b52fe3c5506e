import { z } from 'zod'
import { defaultPlan, plans } from '@/config/plans'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { choicesOf } from '@/lib/terrace/foundation/input/choices'
import { email, line, noInput, optional } from '@/lib/terrace/foundation/input/fields'
import { addJob } from '@/lib/terrace/foundation/queue/enqueue'
import { fail, failField, ok } from '@/lib/terrace/foundation/results/result'
import {
  fleetOperation,
  namedTenant,
  operatorOperation,
} from '@/lib/terrace/kernel/operations/operator-operation'
import { exportArchive } from '@/lib/terrace/management/archives/write-archive'
import { pauseInput, setTenantPause } from '@/lib/terrace/management/maintenance/pause'
import { planMove } from '@/lib/terrace/management/moves/plan-move'
import { resumeMoves } from '@/lib/terrace/management/moves/run-move'
import { setPlan } from '@/lib/terrace/management/plans/set-plan'
import { createTenantFor } from '@/lib/terrace/management/provisioning/create-tenant-for'
import {
  deleteTenant,
  purgeTenant,
  recoverTenant,
} from '@/lib/terrace/management/tenants/delete-tenant'
import { tenantName } from '@/lib/terrace/management/tenants/rename-tenant'
import { setParent } from '@/lib/terrace/management/tenants/set-parent'
import { planKeys, planOf } from '@/lib/terrace/tenancy/plans/plan'
import { findTenant } from '@/lib/terrace/tenancy/tenants/tenant'

const permission = 'operator.manage'

export const placeInput = z.object({
  isolation: optional(z.enum(isolations)).transform((level) => level ?? undefined),
  shard: optional(line(100)).transform((shard) => shard ?? undefined),
  region: optional(line(100)),
})

export const newTenantInput = placeInput.extend({
  slug: z.string(),
  name: tenantName,
  owner: email,
  plan: z.enum(planKeys).default(defaultPlan),
  /** Its slug. */
  parent: optional(z.string()),
})

export const addTenant = operatorOperation({
  permission,
  input: newTenantInput,
  async run(operator, { owner, parent: parentSlug, ...wanted }) {
    const parent = parentSlug ? await namedTenant(parentSlug, 'parent') : ok()
    if (!parent.ok) return parent
    return createTenantFor(
      { email: owner, mail: true },
      { ...wanted, parentId: parent.value?.id },
      operator,
    )
  },
})

/** For the worker to carry out. */
export const queueMove = fleetOperation({
  permission,
  input: placeInput,
  async run(about, wish) {
    const planned = await planMove(about, wish)
    if (!planned.ok) return planned
    if (!planned.value) return fail('move.alreadyThere')
    await addJob(control(), resumeMoves.name, { payload: null })
    return ok()
  },
})

export const changeParent = fleetOperation({
  permission,
  input: z.object({ parent: optional(z.string()) }),
  async run(about, input) {
    const parent = input.parent ? await namedTenant(input.parent, 'parent') : ok()
    return parent.ok ? setParent(about, parent.value?.id ?? null) : parent
  },
})

/** With no payment, and on any version of the plan. */
export const assignPlan = fleetOperation({
  permission,
  input: z.object({ plan: z.enum(planKeys), version: optional(z.coerce.number().int()) }),
  async run(about, { plan, version }) {
    if (about.tenant.ancestorIds.length > 0) return fail('tree.planIsInherited')
    const versions = Object.keys(plans[plan].versions)
    if (typeof version === 'number' && !versions.includes(String(version)))
      return failField('version', 'tenant.noSuchVersion', choicesOf(versions))
    await withControl((db) =>
      setPlan(db, about, planOf({ plan, planVersion: version ?? undefined })),
    )
    return ok()
  },
})

export const pauseTenant = fleetOperation({
  permission,
  input: pauseInput,
  async run(about, pause) {
    if (about.tenant.status === 'deleted') return fail('tenant.isDeleted')
    await setTenantPause(about, pause)
    return ok()
  },
})

/** Opens a tenant that is paused or deleted. */
export const resumeTenant = fleetOperation({
  permission,
  input: noInput,
  async run(about) {
    const recovered = await recoverTenant(about)
    if (!recovered.ok) return recovered
    await setTenantPause(about)
    const now = await findTenant({ id: about.tenant.id })
    return now?.status === 'paused' ? fail('tenant.parentPaused') : ok()
  },
})

export const removeTenant = fleetOperation({
  permission,
  input: noInput,
  run: (about) => deleteTenant(about),
})

export const purgeNow = fleetOperation({
  permission,
  input: noInput,
  async run(about) {
    if (about.tenant.status !== 'deleted') return fail('tenant.notDeleted')
    await purgeTenant(about.tenant.id, about)
    return ok()
  },
})

export const exportTenant = fleetOperation({
  permission,
  input: noInput,
  run: async (about) => ok(await exportArchive(about)),
})
