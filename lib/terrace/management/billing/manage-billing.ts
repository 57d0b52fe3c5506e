import { control } from '@/lib/terrace/foundation/db/control'
import { noInput } from '@/lib/terrace/foundation/input/fields'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import { compoundOperation, controlQuery } from '@/lib/terrace/kernel/operations/control-operation'
import { returnUrl } from './change-plan'
import { billingProvider } from './current-provider'
import type { BillingProvider } from './provider'
import { syncBilling } from './sync-billing'

type Billing = {
  isOn: boolean
  hasCustomer: boolean
  /** Present while a subscription gives the tenant its plan. */
  period?: { endsAt: Date; renews: boolean }
}

export const getBilling = controlQuery({
  permission: 'plan.manage',
  input: noInput,
  async run({ db, tenant }): Promise<Result<Billing>> {
    if (!(await billingProvider())) return ok({ isOn: false, hasCustomer: false })
    const billing = await db.billing.findUnique({ where: { tenantId: tenant.id } })
    const endsAt = billing?.plan ? billing.periodEndsAt : null
    const period = billing && endsAt ? { endsAt, renews: billing.renews } : undefined
    return ok({ isOn: true, hasCustomer: billing !== null, period })
  },
})

async function withCustomer<T>(
  { tenant }: Caller,
  work: (provider: BillingProvider, customer: string) => Promise<T>,
): Promise<Result<T>> {
  const provider = await billingProvider()
  const billing = await control().billing.findUnique({ where: { tenantId: tenant.id } })
  return provider && billing ? ok(await work(provider, billing.customer)) : fail('billing.none')
}

export const openBillingPortal = compoundOperation({
  permission: 'plan.manage',
  input: noInput,
  run: (caller) =>
    withCustomer(caller, (provider, customer) =>
      provider.portalUrl(customer, returnUrl(caller.tenant)),
    ),
})

/** Takes a cancellation back, and keeps the terms that the tenant has. */
export const resumeSubscription = compoundOperation({
  permission: 'plan.manage',
  input: noInput,
  run: (caller) =>
    withCustomer(caller, async (provider, customer) => {
      await provider.setRenewal(customer, true)
      await recordInControl(control(), caller, 'plan.resumed')
      await syncBilling(caller.tenant.id, caller.actor)
    }),
})

/** For someone who is back from the provider before its webhook. */
export const refreshBilling = compoundOperation({
  permission: 'plan.manage',
  input: noInput,
  run: (caller) => withCustomer(caller, () => syncBilling(caller.tenant.id, caller.actor)),
})
