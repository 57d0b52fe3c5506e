// One Stripe account may sell other things too. What Terrace made is known by this metadata.
import type Stripe from 'stripe'
import type { Offer } from '../provider'

export type PlanVersion = Pick<Offer, 'plan' | 'version'>

export function toMetadata({ plan, version }: PlanVersion): Stripe.MetadataParam {
  return { terrace_plan: plan, terrace_version: version }
}

/** Undefined for what is not ours. */
export function fromMetadata(metadata: Stripe.Metadata | null): PlanVersion | undefined {
  const plan = metadata?.terrace_plan
  const version = Number(metadata?.terrace_version)
  return plan && Number.isInteger(version) ? { plan, version } : undefined
}
