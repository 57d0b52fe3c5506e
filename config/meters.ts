import { countInvoicesThisMonth } from '@/lib/invoicing/count-invoices' // sample
import type { TenantDb } from '@/lib/terrace'

/** How each of your plan limits is measured. An operation names one as its `limit`. */
export const meters = {
  invoicesPerMonth: countInvoicesThisMonth, // sample
} satisfies Record<string, (db: TenantDb) => Promise<number>>
