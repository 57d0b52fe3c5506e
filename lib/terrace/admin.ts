// For the rare code that does name a tenant, or works across tenants.

export { seal, unseal } from './foundation/core/secrets'
export { withTenant } from './foundation/db/with-tenant'
export { accountOperation, visitorOperation } from './identity/sessions/visitor-operation'
export {
  compoundOperation,
  controlOperation,
  controlQuery,
} from './kernel/operations/control-operation'
export { fleetOperation, operatorOperation } from './kernel/operations/operator-operation'
export { createTenant } from './management/provisioning/create-tenant'
export type { AfterResolution, AfterStore } from './tenancy/resolution/resolve'
export { databaseStore } from './tenancy/resolution/stores/database-store'
export { remoteStore } from './tenancy/resolution/stores/remote-store'
export { staticStore, type Store } from './tenancy/resolution/stores/store'
export { rootUrl, tenantUrl } from './tenancy/resolution/urls'
export { findTenant, findTenants, type Tenant } from './tenancy/tenants/tenant'
