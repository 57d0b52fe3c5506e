'use server'

import { cancelMove } from '@/lib/terrace/management/console/moves'
import { beginMaintenance, endMaintenance } from '@/lib/terrace/management/console/overview'
import { operatorAction } from '@/lib/terrace/transport/web/form-action'

export const takeDown = operatorAction(beginMaintenance, {
  message: (t) => t('operator.done.takenDown'),
})
export const openAgain = operatorAction(endMaintenance, {
  message: (t) => t('operator.done.opened'),
})
export const cancel = operatorAction(cancelMove, {
  message: (t) => t('operator.done.moveCancelled'),
})
