import { z } from 'zod'
import { languages } from '@/lib/i18n/languages'
import { hexColour } from '@/lib/options/colour'
import { choice, defineOption, featureFlag, secretOption } from '@/lib/options/option'
import { timeZones } from '@/lib/options/time-zones'
import { brand } from './brand'

/**
 * Each has its default, then the plan's `options`, then what the tenants above have set, and last
 * the tenant's own. Its label is under `options` in the messages.
 */
export const options = {
  logo: defineOption<string | null>({ schema: z.string(), default: null, setBy: 'code' }),
  accent: defineOption({
    schema: hexColour,
    default: brand.accent,
    setBy: 'admin',
    input: 'colour',
  }),
  /** With none, each visitor's browser decides. */
  language: choice(languages, { default: null, setBy: 'admin' }),
  timeZone: choice(timeZones, {
    default: 'UTC',
    setBy: 'admin',
  }),
  currency: choice(Intl.supportedValuesOf('currency'), { default: brand.currency, setBy: 'admin' }),

  /** Whether a new workspace greets its owner. */
  firstSteps: defineOption({ schema: z.boolean(), default: true, setBy: 'code' }),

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
