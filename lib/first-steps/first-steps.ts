import { productSteps } from '@/config/first-steps'
import { DAY, fromNow } from '@/lib/core/time'
import { control } from '@/lib/db/control'
import { type TenantDb, withTenant } from '@/lib/db/with-tenant'
import type { Messages } from '@/lib/i18n/messages'
import { countSeats } from '@/lib/members/seats'
import { compoundOperation, controlOperation } from '@/lib/operations/control-operation'
import { noInput } from '@/lib/operations/fields'
import { ok, type Result } from '@/lib/operations/result'
import { optionsOf } from '@/lib/options/options'
import { storeOptions } from '@/lib/options/set-options'
import { storedOptions } from '@/lib/plans/plan'

const NEW_FOR = 30 * DAY

/** Its texts are under `firstSteps.steps` in the messages. */
type Described = { name: keyof Messages['firstSteps']['steps']; href: string }

export type Step = Described & { isDone: boolean }

/** It is done once `find` gives a row. */
export type ProductStep = Described & { find: (db: TenantDb) => Promise<object | null> }

async function takeStock(db: TenantDb): Promise<Step[]> {
  const steps: Step[] = []
  for (const { find, ...step } of productSteps)
    steps.push({ ...step, isDone: Boolean(await find(db)) })
  return steps
}

/** None once all are done, they were hidden, or the tenant is no longer new. */
export const getFirstSteps = compoundOperation({
  permission: 'workspace.own',
  input: noInput,
  async run({ tenant }): Promise<Result<Step[]>> {
    if (!optionsOf(tenant).firstSteps || tenant.createdAt < fromNow(-NEW_FOR)) return ok([])

    const { members, invited } = await countSeats(control(), tenant)
    const { logo, accent } = storedOptions(tenant.options)
    const steps: Step[] = [
      ...(await withTenant(tenant, takeStock, { readOnly: true })),
      { name: 'invite', href: '/settings/members', isDone: members + invited > 1 },
      { name: 'brand', href: '/settings/options', isDone: Boolean(logo ?? accent) },
    ]
    return ok(steps.every(({ isDone }) => isDone) ? [] : steps)
  },
})

export const hideFirstSteps = controlOperation({
  permission: 'workspace.own',
  input: noInput,
  async run(context) {
    await storeOptions(context.db, context, { firstSteps: false })
    return ok()
  },
})
