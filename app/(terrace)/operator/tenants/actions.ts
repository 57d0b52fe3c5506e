'use server'

import type { Translator } from '@/lib/terrace/foundation/i18n/translate'
import { purgeConfirmed, removeConfirmed } from '@/lib/terrace/management/console/confirm-slug'
import { extendTrial } from '@/lib/terrace/management/console/extend-trial'
import {
  addTenant,
  assignPlan,
  changeParent,
  pauseTenant,
  queueMove,
  resumeTenant,
} from '@/lib/terrace/management/console/manage-tenants'
import { beginSupport } from '@/lib/terrace/management/console/support'
import { overrideOptions } from '@/lib/terrace/management/options/set-options'
import { confirming } from '@/lib/terrace/transport/web/confirming'
import { operatorAction } from '@/lib/terrace/transport/web/form-action'

const saved = { message: (t: Translator) => t('ui.saved') }

export const create = operatorAction(addTenant, {
  redirect: ({ slug }) => confirming(`/operator/tenants/${slug}`, 'tenantCreated'),
})
export const move = operatorAction(queueMove, { message: (t) => t('operator.done.moving') })
export const reparent = operatorAction(changeParent, saved)
export const replan = operatorAction(assignPlan, saved)
export const extend = operatorAction(extendTrial, saved)
export const pause = operatorAction(pauseTenant, { message: (t) => t('operator.done.paused') })
export const resume = operatorAction(resumeTenant, { message: (t) => t('operator.done.resumed') })
export const remove = operatorAction(removeConfirmed, {
  message: (t) => t('operator.done.deleted'),
})
export const purge = operatorAction(purgeConfirmed, {
  redirect: () => confirming('/operator/tenants', 'purged'),
})
export const support = operatorAction(beginSupport, { redirect: ({ url }) => url })
export const override = operatorAction(overrideOptions, saved)
