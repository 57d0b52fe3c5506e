import { revokeInvitation } from '@/lib/terrace/identity/invitations/manage-invitations'
import { restRoute } from '@/lib/terrace/transport/rest/rest-route'

export const DELETE = restRoute(revokeInvitation, { summary: 'Revoke an invitation' })
