import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { type InvoiceSummary, stateOf } from '@/lib/invoicing/invoice'

export const statusTones = {
  DRAFT: 'neutral',
  SENT: 'accent',
  PAID: 'good',
  ISSUED: 'accent',
  OVERDUE: 'caution',
  VOID: 'neutral',
} as const

export function StatusBadge({ invoice }: { invoice: InvoiceSummary }): ReactNode {
  const t = useTranslations('invoices.statuses')
  const status = stateOf(invoice)
  return <Badge tone={statusTones[status]}>{t(status)}</Badge>
}
