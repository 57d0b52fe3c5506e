'use server'

import {
  acceptInvitation,
  verifyInvitation,
} from '@/lib/terrace/identity/invitations/accept-invitation'
import { authStepAction } from '@/lib/terrace/transport/web/form-action'

export const accept = authStepAction(acceptInvitation)
export const verify = authStepAction(verifyInvitation)
