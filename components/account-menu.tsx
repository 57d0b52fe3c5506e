import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { PersonMenu } from './sidebar-menus'

export function AccountMenu({
  person: { name, email },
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
    <PersonMenu
      label={t('account.menu')}
      name={name}
      email={email}
      account={hasAccount ? { href: rootUrl('/account'), label: t('account.title') } : undefined}
      apps={apps ? { href: apps, label: t('apps.title') } : undefined}
      signOut={{ action: signOut, label: t('workspaces.signOut') }}
    />
  )
}
