import { FileText, LayoutDashboard, type LucideIcon, Users } from 'lucide-react'
import type { Messages } from '@/lib/i18n/messages'
import type { Permission } from './permissions'

export type Destination = {
  href: string
  label: keyof Messages['navigation']
  icon: LucideIcon
  /** Hides the link from those who lack it. The page's own operations do the guarding. */
  permission: Permission
}

/** The product's pages in the sidebar. */
export const navigation: Destination[] = [
  { href: '/', label: 'dashboard', icon: LayoutDashboard, permission: 'workspace.read' },
  { href: '/customers', label: 'customers', icon: Users, permission: 'customers.read' }, // sample
  { href: '/invoices', label: 'invoices', icon: FileText, permission: 'invoices.read' }, // sample
]
