import { LogOut, Smartphone, UserRound } from 'lucide-react'
import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { Avatar } from '@/components/ui/avatar'
import { Menu, MenuAction, MenuLink } from '@/components/ui/menu'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'

export function AccountMenu({
  person,
  hasAccount,
  signOut,
  apps,
}: {
  person: { name: string; email?: string }
  hasAccount: boolean
  signOut: FormAction
  apps?: string
}): ReactNode {
  const t = useTranslations()
  return (
    <Menu
      label={t('account.menu')}
      trigger={
        <>
          <Avatar name={person.name} of="person" />
          <span className="min-w-0 leading-tight">
            <span className="block truncate font-medium">{person.name}</span>
            <span className="block truncate text-xs text-muted">{person.email}</span>
          </span>
        </>
      }
    >
      {hasAccount && (
        <MenuLink href={rootUrl('/account')}>
          <UserRound aria-hidden />
          {t('account.title')}
        </MenuLink>
      )}
      {apps && (
        <MenuLink href={apps}>
          <Smartphone aria-hidden />
          {t('apps.title')}
        </MenuLink>
      )}
      <MenuAction action={signOut}>
        <LogOut aria-hidden />
        {t('workspaces.signOut')}
      </MenuAction>
    </Menu>
  )
}
