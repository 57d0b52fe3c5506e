import { FileText, SearchX } from 'lucide-react'
import { getLocale, getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { EmptyState } from '@/components/ui/empty-state'
import { type InvoiceSummary, stateOf } from '@/lib/invoicing/invoice'
import { formatMoney } from '@/lib/invoicing/money'
import type { RowTenant } from '@/lib/terrace'
import { can } from '@/lib/terrace/web'
import { type InvoiceRow, InvoiceRows } from './invoice-rows'
import { statusTones } from './status-badge'

type Row = InvoiceSummary & { tenant?: RowTenant }

type Props = { invoices: Row[]; isFiltered?: boolean; isAcross?: boolean }

export async function InvoiceTable({ invoices, isFiltered, isAcross }: Props): Promise<ReactNode> {
  const t = await getTranslations('invoices')
  if (invoices.length === 0) {
    const advice = (await can('invoices.write')) ? 'empty.text' : 'empty.readOnly'
    const text = t(isAcross ? 'empty.across' : advice)
    return isFiltered ? (
      <EmptyState icon={SearchX} title={t('noMatch.title')} text={t('noMatch.text')} />
    ) : (
      <EmptyState icon={FileText} title={t('empty.title')} text={text} />
    )
  }

  const locale = await getLocale()
  const toRow = ({ tenant, ...invoice }: Row): InvoiceRow => ({
    href: `${tenant?.url ?? ''}/invoices/${invoice.id}`,
    reference: invoice.reference ?? t('noNumber'),
    customer: invoice.customer.name,
    ...(tenant && { workspace: tenant.name }),
    status: t(`statuses.${stateOf(invoice)}`),
    tone: statusTones[stateOf(invoice)],
    dueOn: invoice.dueOn,
    total: formatMoney(locale, invoice.total, invoice.currency),
  })
  return (
    <InvoiceRows
      rows={invoices.map(toRow)}
      headings={{
        invoice: t('invoice'),
        workspace: isAcross ? t('scope.workspace') : undefined,
        status: t('status'),
        dueOn: t('dueOn'),
        total: t('total'),
      }}
    />
  )
}
