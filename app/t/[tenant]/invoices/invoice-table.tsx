import { FileText, SearchX } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { EmptyState } from '@/components/ui/empty-state'
import { Link } from '@/components/ui/link'
import { Table } from '@/components/ui/table'
import { Day } from '@/components/ui/time'
import type { InvoiceSummary } from '@/lib/invoicing/invoice'
import { can } from '@/lib/terrace/web'
import { Money } from './money'
import { StatusBadge } from './status-badge'

type Props = { invoices: InvoiceSummary[]; isFiltered?: boolean }

export async function InvoiceTable({ invoices, isFiltered }: Props): Promise<ReactNode> {
  const t = await getTranslations('invoices')
  if (invoices.length === 0) {
    const text = t((await can('invoices.write')) ? 'empty.text' : 'empty.readOnly')
    return isFiltered ? (
      <EmptyState icon={SearchX} title={t('noMatch.title')} text={t('noMatch.text')} />
    ) : (
      <EmptyState icon={FileText} title={t('empty.title')} text={text} />
    )
  }

  return (
    <Table
      rows={invoices}
      columns={[
        {
          heading: t('invoice'),
          grow: true,
          cell: ({ id, reference, customer }) => (
            <Link href={`/invoices/${id}`} className="group flex gap-x-4 max-sm:flex-col">
              <span className="shrink-0 font-medium tabular-nums group-hover:underline sm:min-w-20">
                {reference ?? t('noNumber')}
              </span>{' '}
              <span className="line-clamp-2 text-muted">{customer.name}</span>
            </Link>
          ),
        },
        { heading: t('status'), cell: (invoice) => <StatusBadge invoice={invoice} /> },
        { heading: t('dueOn'), wideOnly: true, cell: ({ dueOn }) => <Day value={dueOn} /> },
        {
          heading: t('total'),
          end: true,
          cell: ({ total, currency }) => <Money amount={total} currency={currency} />,
        },
      ]}
    />
  )
}
