'use server'

import { changePlan } from '@/lib/terrace/management/billing/change-plan'
import {
  openBillingPortal,
  resumeSubscription,
} from '@/lib/terrace/management/billing/manage-billing'
import { formAction } from '@/lib/terrace/transport/web/form-action'

export const change = formAction(changePlan, {
  redirect: ({ payAt }) => payAt,
  message: (t) => t('plan.changed'),
})
export const portal = formAction(openBillingPortal, { redirect: (url) => url })
export const resume = formAction(resumeSubscription, { message: (t) => t('plan.resumed') })
