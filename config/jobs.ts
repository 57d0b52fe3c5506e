import { mailInvoice, remindOverdue } from '@/lib/invoicing/mail-invoice'
import type { Job } from '@/lib/terrace/jobs'

/** The product's background jobs. */
export const productJobs: Job[] = [mailInvoice, remindOverdue]
