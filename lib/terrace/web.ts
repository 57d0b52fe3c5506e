// For pages, server actions and route handlers.

export { optionsOf } from './tenancy/options/options'
export { auth, type AuthSession } from './transport/web/auth'
export { csvRoute } from './transport/web/csv-route'
export { confirming } from './transport/web/confirming'
export { can, currentCaller, planHas } from './transport/web/current-caller'
export { findCurrentTenant, redirectTo } from './transport/web/current-tenant'
export { fileRoute } from './transport/web/file-route'
export { formAction } from './transport/web/form-action'
export { load, requirePermission } from './transport/web/load'
export { pageTitle } from './transport/web/page-title'
export { readQuery } from './transport/web/query'
export { tenantPrisma } from './transport/web/tenant-prisma'
