'use server'

import type { Translator } from '@/lib/terrace/foundation/i18n/translate'
import {
  addTenant,
  assignPlan,
  changeParent,
  pauseTenant,
  purgeNow,
  queueMove,
  removeTenant,
  restoreUpload,
  resumeTenant,
} from '@/lib/terrace/management/console/manage-tenants'
import { beginSupport } from '@/lib/terrace/management/console/support'
import { overrideOptions } from '@/lib/terrace/management/options/set-options'
import { operatorAction } from '@/lib/terrace/transport/web/form-action'

const toTenant = { redirect: ({ slug }: { slug: string }) => `/operator/tenants/${slug}` }
const saved = { message: (t: Translator) => t('ui.saved') }

export const create = operatorAction(addTenant, toTenant)
export const restore = operatorAction(restoreUpload, toTenant)
export const move = operatorAction(queueMove)
export const reparent = operatorAction(changeParent, saved)
export const replan = operatorAction(assignPlan, saved)
export const pause = operatorAction(pauseTenant)
export const resume = operatorAction(resumeTenant)
export const remove = operatorAction(removeTenant)
export const purge = operatorAction(purgeNow, { redirect: () => '/operator/tenants' })
export const support = operatorAction(beginSupport, { redirect: ({ url }) => url })
export const override = operatorAction(overrideOptions, saved)
