import { z } from 'zod' // sample
import { choice, defineOption, featureFlag, secretOption } from '@/lib/terrace/config' // sample

/**
 * Settings that differ by tenant. Each has its default, then the plan's `options`, then what the
 * tenants above have set, and last the tenant's own. Its label is under `options` in the messages.
 */
export const options = {
  // sample:start
  invoiceNumbering: choice(['running', 'yearly'], { default: 'running', setBy: 'admin' }),
  overdueReminders: featureFlag(true),
  paymentUrl: defineOption<string | null>({
    schema: z.url({ protocol: /^https$/ }).max(500),
    default: null,
    setBy: 'admin',
  }),
  paymentSecret: secretOption('admin'),
  // sample:end
}
