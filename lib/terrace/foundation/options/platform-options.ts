import { z } from 'zod'
import { brand } from '@/config/brand'
import { languages } from '@/lib/terrace/foundation/i18n/languages'
import { hexColour } from './colour'
import { choice, defineOption, featureFlag } from './option'
import { timeZones } from './time-zones'

/** An option of the same name in config/options.ts takes the place of one of these. */
export const platformOptions = {
  logo: defineOption<string | null>({ schema: z.string(), default: null, setBy: 'code' }),
  accent: defineOption({
    schema: hexColour,
    default: brand.accent,
    setBy: 'admin',
    subject: 'appearance',
    input: 'colour',
  }),
  /** With none, each visitor's browser decides. */
  language: choice(languages, { default: null, setBy: 'admin', subject: 'region' }),
  timeZone: choice(timeZones, { default: 'UTC', setBy: 'admin', subject: 'region' }),
  currency: choice(Intl.supportedValuesOf('currency'), {
    default: brand.currency,
    setBy: 'admin',
    subject: 'region',
  }),

  /** Whether the workspace's MCP server answers. */
  mcp: defineOption({ ...featureFlag(true), setBy: 'admin', subject: 'mcp' }),

  /** Whether a new workspace shows its onboarding checklist. */
  firstSteps: defineOption({ schema: z.boolean(), default: true, setBy: 'code' }),
}
