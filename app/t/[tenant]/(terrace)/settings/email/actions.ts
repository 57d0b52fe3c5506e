'use server'

import {
  cancelReplyAddress,
  removeReplyAddress,
  setReplyAddress,
  verifyReplyAddress,
} from '@/lib/terrace/management/reply-address/manage-reply-address'
import { formAction } from '@/lib/terrace/transport/web/form-action'

export const save = formAction(setReplyAddress, {
  message: (t, { isProven }) => t(isProven ? 'replies.saved' : 'replies.codeSent'),
})
export const verify = formAction(verifyReplyAddress, { message: (t) => t('replies.saved') })
export const cancel = formAction(cancelReplyAddress)
export const remove = formAction(removeReplyAddress, { message: (t) => t('replies.removed') })
