import { measureInvoices } from '@/lib/invoicing/measure-invoices'
import type { MetricSet } from '@/lib/terrace/config'

/** What a parent's dashboard adds up over its sub-tenants, and the console's report over all. */
export const metrics: MetricSet = {
  permission: 'invoices.read',
  kinds: { invoices: 'count', paid: 'money', outstanding: 'money' },
  measure: measureInvoices,
}
