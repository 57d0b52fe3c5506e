'use server'

import { challengeForSignIn, signInWithPasskey } from '@/lib/terrace/identity/auth/passkeys'
import { requestSignInCode, signInWithCode } from '@/lib/terrace/identity/auth/sign-in-with-code'
import { signInWithPassword } from '@/lib/terrace/identity/auth/sign-in-with-password'
import { passSecondFactor } from '@/lib/terrace/identity/auth/totp'
import { takeEmergencyAccess } from '@/lib/terrace/identity/sso/manage-sso'
import { routeToSso } from '@/lib/terrace/identity/sso/sso-sign-in'
import { authStepAction, visitorAction } from '@/lib/terrace/transport/web/form-action'

export const session = authStepAction(signInWithPassword)
export const requestCode = authStepAction(requestSignInCode)
export const verify = authStepAction(signInWithCode)
export const enterSecondFactor = authStepAction(passSecondFactor)
export const findProvider = authStepAction(routeToSso)
export const passkeyChallenge = visitorAction(challengeForSignIn, { reply: (options) => options })
export const passkeyAnswer = authStepAction(signInWithPasskey)
export const breakGlass = authStepAction(takeEmergencyAccess)
