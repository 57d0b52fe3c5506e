import type { OnboardingStep } from '@/lib/terrace/config'

/** What a new workspace's owner is led to, before inviting colleagues. */
export const onboardingSteps: OnboardingStep[] = [
  { name: 'customer', href: '/customers/new', find: (db) => db.customer.findFirst() },
  { name: 'invoice', href: '/invoices/new', find: (db) => db.invoice.findFirst() },
]
