import type { TenantDb } from '@/lib/db/with-tenant'
import { measureStorage } from '@/lib/files/measure-storage'
import { countInvoicesThisMonth } from '@/lib/invoicing/count-invoices' // sample

/** How each limit on a tenant's own data is measured. An operation names one as its `limit`. */
export const meters = {
  invoicesPerMonth: countInvoicesThisMonth, // sample
  storage: measureStorage,
} satisfies Record<string, (db: TenantDb) => Promise<number>>
