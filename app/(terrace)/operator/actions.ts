'use server'

import { beginMaintenance, endMaintenance } from '@/lib/terrace/management/console/overview'
import { operatorAction } from '@/lib/terrace/transport/web/form-action'

export const takeDown = operatorAction(beginMaintenance)
export const openAgain = operatorAction(endMaintenance)
