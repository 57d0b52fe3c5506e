'use server'

import { inviteMembers } from '@/lib/terrace/identity/invitations/invite-members'
import {
  copyInvitationLink,
  resendInvitation,
  revokeInvitation,
} from '@/lib/terrace/identity/invitations/manage-invitations'
import { changeRoles, transferOwnership } from '@/lib/terrace/identity/members/change-roles'
import { reactivateMember, removeMember } from '@/lib/terrace/identity/members/remove-member'
import { formAction } from '@/lib/terrace/transport/web/form-action'

export const invite = formAction(inviteMembers, {
  message: (t, sent) => t('members.invite.done', sent),
})
export const resend = formAction(resendInvitation, {
  message: (t, sent) => t('members.resend.done', sent),
})
export const revoke = formAction(revokeInvitation, {
  message: (t, revoked) => t('members.revoke.done', revoked),
})
export const copyLink = formAction(copyInvitationLink, { reply: ({ url }) => url })

const back = { redirect: () => '/settings/members' }

export const saveRoles = formAction(changeRoles, back)
export const remove = formAction(removeMember, back)
export const transfer = formAction(transferOwnership, back)
export const reactivate = formAction(reactivateMember)
