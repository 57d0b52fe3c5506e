'use server'

import { queueDrain, stopDrain } from '@/lib/terrace/management/console/moves'
import { addShard, changeShard, removeShard } from '@/lib/terrace/management/console/shards'
import { operatorAction } from '@/lib/terrace/transport/web/form-action'

export const add = operatorAction(addShard, { message: (t) => t('operator.done.shardAdded') })
export const change = operatorAction(changeShard, { message: (t) => t('ui.saved') })
export const drain = operatorAction(queueDrain, { message: (t) => t('operator.done.draining') })
export const stop = operatorAction(stopDrain, { message: (t) => t('operator.done.drainStopped') })
export const remove = operatorAction(removeShard, {
  message: (t) => t('operator.done.shardRemoved'),
})
