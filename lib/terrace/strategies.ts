// For config/tenancy/strategies.ts, which runs on the edge.

export { env } from './foundation/env'
export { apiKey, jwtClaim } from './tenancy/resolution/strategies/by-credential'
export {
  customDomain,
  hostMap,
  hostTemplate,
  subdomain,
} from './tenancy/resolution/strategies/by-host'
export {
  basePath,
  fallback,
  header,
  ipRange,
  queryParameter,
  tenantCookie,
} from './tenancy/resolution/strategies/by-request'
export type { AfterStrategy, Strategy } from './tenancy/resolution/strategy'
