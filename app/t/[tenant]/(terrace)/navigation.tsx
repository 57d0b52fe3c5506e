import {
  CreditCard,
  FolderSync,
  Globe,
  KeyRound,
  LockKeyhole,
  Network,
  Palette,
  ScrollText,
  Settings,
  ShieldCheck,
  UsersRound,
  WebhookIcon,
} from 'lucide-react'
import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { NavLink } from '@/components/ui/nav-link'
import { navigation } from '@/config/navigation'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import type { Destination } from '@/lib/terrace/transport/web/destination'

const settings: Destination[] = [
  { href: '/settings', label: 'general', icon: Settings, permission: 'workspace.read' },
  { href: '/settings/options', label: 'options', icon: Palette, permission: 'workspace.manage' },
  { href: '/settings/domains', label: 'domains', icon: Globe, permission: 'workspace.manage' },
  { href: '/settings/members', label: 'members', icon: UsersRound, permission: 'members.read' },
  { href: '/settings/roles', label: 'roles', icon: ShieldCheck, permission: 'members.read' },
  { href: '/settings/sign-in', label: 'signIn', icon: LockKeyhole, permission: 'signIn.manage' },
  {
    href: '/settings/directory',
    label: 'directory',
    icon: FolderSync,
    permission: 'members.manage',
  },
  {
    href: '/settings/workspaces',
    label: 'subTenants',
    icon: Network,
    permission: 'workspace.manage',
  },
  { href: '/settings/plan', label: 'plan', icon: CreditCard, permission: 'plan.manage' },
  { href: '/settings/api', label: 'api', icon: KeyRound, permission: 'keys.manage' },
  {
    href: '/settings/webhooks',
    label: 'webhooks',
    icon: WebhookIcon,
    permission: 'webhooks.manage',
  },
  { href: '/settings/audit', label: 'audit', icon: ScrollText, permission: 'audit.read' },
]

export function Navigation({ permissions }: { permissions: ReadonlySet<Permission> }): ReactNode {
  const t = useTranslations('navigation')
  const links = (destinations: Destination[]): ReactNode =>
    destinations
      .filter(({ permission }) => permissions.has(permission))
      .map(({ href, label, icon: Icon }) => (
        <NavLink key={href} href={href} exact={href === '/settings'}>
          <Icon aria-hidden />
          {t(label)}
        </NavLink>
      ))
  return (
    <nav className="-m-1 grid gap-0.5 overflow-y-auto p-1">
      {links(navigation)}
      <p className="mt-5 mb-1 px-2.5 text-xs font-medium text-muted">{t('settings')}</p>
      {links(settings)}
    </nav>
  )
}
