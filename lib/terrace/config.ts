// For the files in config/. The platform reads those, so they cannot import its other entry modules.

export { GIGABYTE, MEGABYTE } from './foundation/core/bytes'
export { log } from './foundation/core/log'
export { DAY, HOUR, MINUTE, SECOND } from './foundation/core/time'
export type { BaseClient } from './foundation/db/prisma'
export type { SharedDb } from './foundation/db/shared-client'
export { env } from './foundation/env'
export { hexColour } from './foundation/options/colour'
export { choice, defineOption, featureFlag, secretOption } from './foundation/options/option'
export type { SignInProvider } from './identity/providers/configured'
export { defaultRoles } from './kernel/access/default-roles'
export {
  type Permission,
  type PermissionDefinition,
  tenantPermissions,
} from './kernel/access/permissions'
export type { RoleDefinition } from './kernel/access/roles'
export type { RateLimits } from './kernel/rate-limits/limits'
export type { BillingProvider } from './management/billing/provider'
export { stripeProvider } from './management/billing/stripe/load-stripe'
export type { DomainHost } from './management/domains/domain-host'
export { vercelDomains } from './management/domains/vercel'
export type { LifecycleHook } from './management/lifecycle/lifecycle'
export type { MetricSet } from './management/metrics/metrics'
export type { OnboardingStep } from './management/onboarding/onboarding'
export type { SealedPlace } from './management/secrets/sealed-places'
export type { PlanDefinition, PlanKey } from './tenancy/plans/plan'
export { mostRoom, type PlacementPolicy } from './tenancy/shards/placement-policy'
export type { ContentSources } from './transport/http/content-sources'
export type { Destination } from './transport/web/destination'
