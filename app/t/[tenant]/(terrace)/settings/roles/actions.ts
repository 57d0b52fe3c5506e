'use server'

import { createRole, deleteRole, updateRole } from '@/lib/terrace/identity/roles/custom-roles'
import { formAction } from '@/lib/terrace/transport/web/form-action'

const back = { redirect: () => '/settings/roles' }

export const create = formAction(createRole, back)
export const update = formAction(updateRole, back)
export const remove = formAction(deleteRole, back)
