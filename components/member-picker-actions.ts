'use server'

import { listMemberChoices } from '@/lib/terrace/identity/members/member-choices'
import { formAction } from '@/lib/terrace/web'

export const findMembers = formAction(listMemberChoices, {
  reply: (choices) => choices,
  keepsPage: true,
})
