import { changeRoles } from '@/lib/terrace/identity/members/change-roles'
import { removeMember } from '@/lib/terrace/identity/members/remove-member'
import { memberSchema } from '@/lib/terrace/transport/rest/platform-schemas'
import { restRoute } from '@/lib/terrace/transport/rest/rest-route'

export const PATCH = restRoute(changeRoles, {
  summary: 'Replace a member’s roles',
  output: memberSchema,
})
export const DELETE = restRoute(removeMember, { summary: 'Remove a member' })
