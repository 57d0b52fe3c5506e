import { inviteMember } from '@/lib/terrace/identity/invitations/invite-members'
import { listInvitations } from '@/lib/terrace/identity/invitations/list-invitations'
import { invitationSchema } from '@/lib/terrace/transport/rest/platform-schemas'
import { restRoute } from '@/lib/terrace/transport/rest/rest-route'
import { listOf } from '@/lib/terrace/transport/rest/schemas'

export const GET = restRoute(listInvitations, {
  summary: 'List pending invitations',
  output: listOf(invitationSchema),
})

export const POST = restRoute(inviteMember, {
  summary: 'Invite someone, or renew their pending invitation',
  output: invitationSchema,
  creates: true,
})
