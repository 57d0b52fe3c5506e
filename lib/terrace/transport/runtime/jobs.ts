import type { Job } from '@/lib/terrace/foundation/queue/job'
import { mailCode } from '@/lib/terrace/identity/auth/codes'
import { mailAccountSetUp, mailPasswordReset } from '@/lib/terrace/identity/auth/password-mails'
import { mailSecurityChange } from '@/lib/terrace/identity/auth/record-change'
import { mailInvitation } from '@/lib/terrace/identity/invitations/mail-invitation'
import { mailOwner } from '@/lib/terrace/identity/members/mail-owners'
import { mailStoppedKeys } from '@/lib/terrace/identity/members/mail-stopped-keys'
import { refreshSamlMetadata } from '@/lib/terrace/identity/sso/refresh-metadata'
import { sweepUploads } from '@/lib/terrace/kernel/files/staged-uploads'
import { syncFile } from '@/lib/terrace/kernel/files/sync-files'
import { releaseHeldJobs } from '@/lib/terrace/kernel/jobs/held-jobs'
import { relayOutbox, sweepOutboxes } from '@/lib/terrace/kernel/jobs/outbox'
import { deliverWebhook, publishEvent } from '@/lib/terrace/kernel/webhooks/deliver'
import { mailWebhookFailing } from '@/lib/terrace/kernel/webhooks/mail-failing'
import { mailPaymentFailed, mailTrialEnding } from '@/lib/terrace/management/billing/mails'
import { stopRenewal } from '@/lib/terrace/management/billing/stop-billing'
import { reconcileBilling, syncBillingJob } from '@/lib/terrace/management/billing/sync-billing'
import { checkTrials, endTrial } from '@/lib/terrace/management/billing/trials'
import { refreshSizes } from '@/lib/terrace/management/console/tenant-sizes'
import { reconcileDomains, syncDomain } from '@/lib/terrace/management/domains/sync-host'
import { recheckDomains } from '@/lib/terrace/management/domains/verification'
import { resumeDrains } from '@/lib/terrace/management/moves/run-drain'
import { relocate } from '@/lib/terrace/management/moves/relocate'
import { resumeMoves } from '@/lib/terrace/management/moves/run-move'
import { mailReplyCode } from '@/lib/terrace/management/reply-address/mail-reply-code'
import { runRestores } from '@/lib/terrace/management/restores/run-restores'
import { mailSignUpInvitation } from '@/lib/terrace/management/sign-up/mail-sign-up-invitation'
import { purgeDeleted } from '@/lib/terrace/management/tenants/delete-tenant'
import { retryMigrations } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { productJobs } from '@/lib/terrace/transport/product/product'
import { housekeeping } from './housekeeping'

/** Every job that a worker can run. */
export const jobs: Job[] = [
  mailCode,
  mailPasswordReset,
  mailAccountSetUp,
  mailSecurityChange,
  mailInvitation,
  mailSignUpInvitation,
  mailStoppedKeys,
  mailOwner,
  mailReplyCode,
  mailPaymentFailed,
  syncBillingJob,
  reconcileBilling,
  stopRenewal,
  checkTrials,
  endTrial,
  mailTrialEnding,
  relayOutbox,
  sweepOutboxes,
  releaseHeldJobs,
  retryMigrations,
  resumeMoves,
  resumeDrains,
  relocate,
  runRestores,
  purgeDeleted,
  refreshSizes,
  refreshSamlMetadata,
  recheckDomains,
  syncDomain,
  reconcileDomains,
  syncFile,
  sweepUploads,
  publishEvent,
  deliverWebhook,
  mailWebhookFailing,
  housekeeping,
  ...productJobs,
]
