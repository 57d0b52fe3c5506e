import { brand } from '@/config/brand'
import { readableOn } from '@/lib/terrace/foundation/options/colour'
import type { OnPlan } from '@/lib/terrace/tenancy/plans/plan'
import { optionsOf } from './options'

export type Branding = {
  name: string
  /** For buttons with white text, and for text on a light page. */
  accent: string
  accentOnDark: string
  /** A path that works on every host. */
  logo?: string
}

/** A tenant's look or, with none, the app's. */
export function brandingOf(tenant?: OnPlan & { name: string }): Branding {
  const { accent, logo } = tenant ? optionsOf(tenant) : { accent: brand.accent, logo: null }
  return {
    name: tenant?.name ?? brand.name,
    accent: readableOn('#ffffff', accent),
    accentOnDark: readableOn('#202025', accent),
    logo: logo ? `/api/logo/${logo}` : undefined,
  }
}
