// For work in the background.

export type { Job } from './foundation/queue/job'
export { tenantJob, type TenantJobContext } from './kernel/operations/tenant-job'
