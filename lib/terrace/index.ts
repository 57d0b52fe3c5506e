// What product code builds on: operations, their input and their results.

export { GIGABYTE, MEGABYTE } from './foundation/core/bytes'
export { log } from './foundation/core/log'
export { DAY, fromNow, HOUR, MINUTE, SECOND } from './foundation/core/time'
export { hashToken, isSameToken, newToken } from './foundation/core/tokens'
export { versionOf } from './foundation/core/version-of'
export * from './foundation/db/prisma'
export type { Models, TenantDb } from './foundation/db/with-tenant'
export {
  byId,
  containing,
  day,
  email,
  flag,
  id,
  line,
  longText,
  noInput,
  optional,
  paragraphs,
  text,
} from './foundation/input/fields'
export {
  byName,
  inIdOrder,
  mapPage,
  newestFirst,
  oldestFirst,
  type Page,
} from './foundation/input/paging'
export { problem } from './foundation/input/parse-input'
export { anyDay, decimal, float, integer, moment, yesOrNo } from './foundation/input/values'
export type { Options } from './foundation/options/definitions'
export { fail, failField, ok, type Result } from './foundation/results/result'
export { resultOf } from './foundation/results/result-of'
export type { Permission } from './kernel/access/permissions'
export { MAX_FILE, type Upload, uploadInput } from './kernel/files/upload'
export { fileQuery } from './kernel/operations/file-query'
export { ownRecords } from './kernel/operations/own-records'
export { publicFileQuery, publicOperation, publicQuery } from './kernel/operations/public-operation'
export {
  type ReadContext,
  tenantOperation,
  tenantQuery,
  type WriteContext,
} from './kernel/operations/tenant-operation'
export type { Members, Person } from './kernel/people/people'
export type { Metrics } from './management/metrics/metrics'
export {
  acrossSubTenants,
  type LeftOut,
  type RowTenant,
} from './management/sub-tenant-lists/across-sub-tenants'
