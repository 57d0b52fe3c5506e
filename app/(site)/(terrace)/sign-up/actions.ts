'use server'

import { finishSignUp } from '@/lib/terrace/management/sign-up/finish-sign-up'
import { startSignUp, verifySignUp } from '@/lib/terrace/management/sign-up/start-sign-up'
import { authStepAction } from '@/lib/terrace/transport/web/form-action'

export const start = authStepAction(startSignUp)
export const verify = authStepAction(verifySignUp)
export const finish = authStepAction(finishSignUp)
