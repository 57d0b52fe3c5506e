import type { MessageKey } from '@/lib/terrace/foundation/i18n/messages'
import { optionSubjects } from '@/lib/terrace/foundation/options/subjects'
import type { Destination } from '@/lib/terrace/transport/web/destination'

type Page = Omit<Destination, 'icon'>

const optionPages = optionSubjects.map((subject): Page => ({
  href: subject === 'appearance' ? '/settings/options' : `/settings/options/${subject}`,
  label: subject,
  permission: 'workspace.manage',
}))

/** The settings' pages, in groups. */
export const sections: [heading: MessageKey, pages: Page[]][] = [
  [
    'settings.groups.workspace',
    [
      { href: '/settings', label: 'general', permission: 'workspace.read' },
      { href: '/settings/plan', label: 'plan', permission: 'plan.manage' },
      { href: '/settings/domains', label: 'domains', permission: 'workspace.manage' },
      { href: '/settings/email', label: 'replies', permission: 'workspace.manage' },
      { href: '/settings/workspaces', label: 'subTenants', permission: 'workspace.manage' },
    ],
  ],
  [
    'settings.groups.people',
    [
      { href: '/settings/members', label: 'members', permission: 'members.read' },
      { href: '/settings/roles', label: 'roles', permission: 'members.read' },
      { href: '/settings/directory', label: 'directory', permission: 'members.manage' },
    ],
  ],
  ['navigation.options', optionPages],
  [
    'settings.groups.security',
    [
      { href: '/settings/sign-in', label: 'signIn', permission: 'signIn.manage' },
      { href: '/settings/audit', label: 'audit', permission: 'audit.read' },
    ],
  ],
  [
    'settings.groups.developers',
    [
      { href: '/settings/api', label: 'api', permission: 'keys.manage' },
      { href: '/settings/webhooks', label: 'webhooks', permission: 'webhooks.manage' },
    ],
  ],
]
