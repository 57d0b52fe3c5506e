import {
  ArchiveRestore,
  Banknote,
  Building,
  ChartColumn,
  Database,
  Layers,
  LayoutDashboard,
  ListX,
  Mail,
  ShieldCheck,
  UsersRound,
} from 'lucide-react'
import type { Metadata } from 'next'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { AccountMenu } from '@/components/account-menu'
import { Logo } from '@/components/logo'
import { SiteFooter } from '@/components/site-footer'
import { Badge } from '@/components/ui/badge'
import { NavLink } from '@/components/ui/nav-link'
import { Notice } from '@/components/ui/notice'
import { Shell } from '@/components/ui/shell'
import { appDowntime } from '@/lib/terrace/tenancy/downtime/downtime'
import { currentOperator } from '@/lib/terrace/transport/web/current-operator'
import { signedInVisitor } from '@/lib/terrace/transport/web/current-visitor'
import { leave } from '../../(site)/(terrace)/actions'

export const metadata: Metadata = { robots: 'noindex' }

const sections = [
  ['overview', '', LayoutDashboard],
  ['tenants', '/tenants', Building],
  ['billing', '/billing', Banknote],
  ['accounts', '/accounts', UsersRound],
  ['invitations', '/invitations', Mail],
  ['roles', '/roles', ShieldCheck],
  ['shards', '/shards', Database],
  ['migrations', '/migrations', Layers],
  ['restores', '/restores', ArchiveRestore],
  ['jobs', '/jobs', ListX],
  ['report', '/report', ChartColumn],
] as const

/** Not a guard: each page's operations check the operator. */
export default async function ConsoleLayout({
  children,
}: LayoutProps<'/operator'>): Promise<ReactNode> {
  const t = await getTranslations('operator')
  await currentOperator()
  const { account } = (await signedInVisitor()).session
  return (
    <Shell
      top={
        <p className="flex flex-1 items-center gap-2 p-2">
          <Logo />
          <Badge>{t('badge')}</Badge>
        </p>
      }
      sidebar={
        <>
          <nav className="grid gap-0.5">
            {sections.map(([name, path, Icon]) => (
              <NavLink key={name} href={`/operator${path}`} exact={!path}>
                <Icon aria-hidden />
                {t(`${name}.title`)}
              </NavLink>
            ))}
          </nav>
          <AccountMenu person={account} hasAccount signOut={leave} />
        </>
      }
    >
      {(await appDowntime()) && <Notice tone="caution">{t('maintenance.isOn')}</Notice>}
      {children}
      <SiteFooter />
    </Shell>
  )
}
