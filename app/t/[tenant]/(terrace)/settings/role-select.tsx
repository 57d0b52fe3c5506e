import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Select } from '@/components/ui/field'
import { listGrantableRoles } from '@/lib/terrace/identity/members/grants'
import { load } from '@/lib/terrace/transport/web/load'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'

/** The roles that the caller may give. */
export async function RoleSelect({
  label,
  hint,
}: {
  label?: string
  hint?: string
}): Promise<ReactNode> {
  const t = await getTranslations('members')
  const phrase = await getPhrase()
  const roles = await load(listGrantableRoles)
  const modest = roles.find(({ key }) => key === 'member') ?? roles.at(-1)
  return (
    <Select name="role" label={label ?? t('role')} hint={hint} defaultValue={modest?.key}>
      {roles.map(({ key, name }) => (
        <option key={key} value={key}>
          {phrase(name)}
        </option>
      ))}
    </Select>
  )
}
