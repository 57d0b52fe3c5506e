'use client'

import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { Avatar } from '@/components/ui/avatar'
import { Badge } from '@/components/ui/badge'
import { Link } from '@/components/ui/link'
import { Table } from '@/components/ui/table'
import { Day } from '@/components/ui/time'
import { Titled } from '@/components/ui/titled'
import type { Member } from '@/lib/terrace/identity/members/member'
import { type RoleChoice, RoleMenu } from './role-menu'

export type MemberRow = Pick<
  Member,
  'id' | 'name' | 'email' | 'isActive' | 'isCaller' | 'canManage' | 'roleNames' | 'joinedAt'
> & {
  /** The main role's key. */
  role?: string
}

export function MemberTable({
  members,
  choices,
}: {
  members: MemberRow[]
  choices: RoleChoice[]
}): ReactNode {
  const t = useTranslations('members')

  function person({ id, name, email, isCaller, isActive, canManage }: MemberRow): ReactNode {
    const link = (
      <Link href={`/settings/members/${id}`} className="link">
        {name}
      </Link>
    )
    const badge = isCaller ? (
      <Badge>{t('you')}</Badge>
    ) : (
      !isActive && <Badge tone="caution">{t('inactive')}</Badge>
    )
    return (
      <div className="flex items-center gap-3 max-sm:*:first:hidden">
        <Avatar name={name} of="person" />
        <Titled title={canManage ? link : name} badge={badge}>
          {email}
        </Titled>
      </div>
    )
  }

  function roles({ id, name, role, roleNames, canManage, isCaller }: MemberRow): ReactNode {
    const [main = t('noRole'), ...further] = roleNames
    const shown = <span className="block max-w-24 truncate sm:max-w-56">{main}</span>
    return (
      <>
        {canManage && !isCaller ? (
          <RoleMenu id={id} name={name} role={role} choices={choices}>
            <span className="sr-only">{t('roles.of', { name })}</span>
            {shown}
          </RoleMenu>
        ) : (
          shown
        )}
        {further.map((each) => (
          <p key={each} className="max-w-24 truncate text-[13px] text-muted sm:max-w-56">
            + {each}
          </p>
        ))}
      </>
    )
  }

  return (
    <Table
      rows={members}
      columns={[
        { heading: t('member'), grow: true, cell: person },
        { heading: t('role'), cell: roles },
        { heading: t('joined'), wideOnly: true, cell: ({ joinedAt }) => <Day value={joinedAt} /> },
      ]}
    />
  )
}
