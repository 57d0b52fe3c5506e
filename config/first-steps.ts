import type { ProductStep } from '@/lib/first-steps/first-steps'

/** What a new workspace's owner is led to, before inviting colleagues. */
export const productSteps: ProductStep[] = [
  { name: 'customer', href: '/customers/new', find: (db) => db.customer.findFirst() },
  { name: 'invoice', href: '/invoices/new', find: (db) => db.invoice.findFirst() },
]
