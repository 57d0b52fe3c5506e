import type { LucideIcon } from 'lucide-react'
import type { Messages } from '@/lib/terrace/foundation/i18n/messages'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'

/** A link in the sidebar. */
export type Destination = {
  href: string
  label: keyof Messages['navigation']
  icon: LucideIcon
  /** Hides the link from those who lack it. The page's own operations do the guarding. */
  permission: Permission
}
