'use server'

import { deleteSharedRole, saveRole } from '@/lib/terrace/management/console/roles'
import { operatorAction } from '@/lib/terrace/transport/web/form-action'

export const save = operatorAction(saveRole, { redirect: () => '/operator/roles' })
export const remove = operatorAction(deleteSharedRole)
