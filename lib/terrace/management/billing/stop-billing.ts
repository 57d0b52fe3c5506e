import { control } from '@/lib/terrace/foundation/db/control'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { billingProvider } from './current-provider'
import type { BillingProvider } from './provider'

async function withSubscriber(
  tenantId: string,
  work: (provider: BillingProvider, customer: string) => Promise<void>,
): Promise<void> {
  const provider = await billingProvider()
  const billing = await control().billing.findUnique({
    where: { tenantId, tenant: { status: 'deleted' } },
  })
  if (provider && billing) await work(provider, billing.customer)
}

/** A deleted tenant pays no more. One that is recovered can take the cancellation back. */
export const stopRenewal: Job<{ tenantId: string }> = {
  name: 'billing.stopRenewal',
  run: ({ tenantId }) =>
    withSubscriber(tenantId, (provider, customer) => provider.setRenewal(customer, false)),
}

export function endBilling(tenantId: string): Promise<void> {
  return withSubscriber(tenantId, (provider, customer) => provider.end(customer))
}
