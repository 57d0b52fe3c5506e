import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { type Choice, Picker } from '@/components/ui/picker'
import { listMemberChoices } from '@/lib/terrace/identity/members/member-choices'
import { membersOf } from '@/lib/terrace/kernel/people/people'
import { currentCaller, load } from '@/lib/terrace/web'
import { findMembers } from './member-picker-actions'

type Props = { name: string; label: string; defaultValue?: string | null; required?: boolean }

/** Someone who has left stays on offer where they are chosen, so that saving the form keeps them. */
async function choiceOf(id: string): Promise<Choice> {
  const t = await getTranslations('ui')
  const { tenant } = await currentCaller()
  const person = (await membersOf(tenant).find([id])).get(id)
  if (!person) return { value: id, label: t('unknownMember') }
  const { name, isActive } = person
  return { value: id, label: isActive ? name : t('formerMember', { name }) }
}

/** A form field whose value is a member's id. It is a server component. */
export async function MemberPicker({ defaultValue, ...field }: Props): Promise<ReactNode> {
  return (
    <Picker
      {...field}
      choices={await load(listMemberChoices)}
      chosen={defaultValue ? await choiceOf(defaultValue) : undefined}
      find={findMembers}
    />
  )
}
