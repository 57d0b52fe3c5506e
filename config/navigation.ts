import { FileText, LayoutDashboard, Users } from 'lucide-react'
import type { Destination } from '@/lib/terrace/config'

/** The product's pages in the sidebar. */
export const navigation: Destination[] = [
  { href: '/', label: 'dashboard', icon: LayoutDashboard, permission: 'workspace.read' },
  { href: '/customers', label: 'customers', icon: Users, permission: 'customers.read' }, // sample
  { href: '/invoices', label: 'invoices', icon: FileText, permission: 'invoices.read' }, // sample
]
