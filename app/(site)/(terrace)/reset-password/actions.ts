'use server'

import { requestPasswordReset, resetPassword } from '@/lib/terrace/identity/auth/reset-password'
import { authStepAction, visitorAction } from '@/lib/terrace/transport/web/form-action'

export const request = visitorAction(requestPasswordReset, {
  redirect: () => '/reset-password?sent=1',
})
export const reset = authStepAction(resetPassword)
