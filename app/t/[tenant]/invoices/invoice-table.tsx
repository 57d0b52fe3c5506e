import { FileText, SearchX } from 'lucide-react'
import { useTranslations } from 'next-intl'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { EmptyState } from '@/components/ui/empty-state'
import { Link } from '@/components/ui/link'
import { type Column, Table } from '@/components/ui/table'
import { Day } from '@/components/ui/time'
import type { InvoiceSummary } from '@/lib/invoicing/invoice'
import type { RowTenant } from '@/lib/terrace'
import { can } from '@/lib/terrace/web'
import { Money } from './money'
import { StatusBadge } from './status-badge'

type Row = InvoiceSummary & { tenant?: RowTenant }

type Props = { invoices: Row[]; isFiltered?: boolean; isAcross?: boolean }

function InvoiceLink({
  invoice: { id, reference, customer, tenant },
}: {
  invoice: Row
}): ReactNode {
  const t = useTranslations('invoices')
  // Another workspace is on another host, where the router cannot go.
  const Anchor = tenant ? 'a' : Link
  return (
    <Anchor
      href={`${tenant?.url ?? ''}/invoices/${id}`}
      className="group flex gap-x-4 max-sm:flex-col"
    >
      <span className="shrink-0 font-medium tabular-nums group-hover:underline sm:min-w-20">
        {reference ?? t('noNumber')}
      </span>{' '}
      <span className="line-clamp-2 text-muted">{customer.name}</span>
      {tenant && <span className="line-clamp-2 text-xs text-muted sm:hidden">{tenant.name}</span>}
    </Anchor>
  )
}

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

  const workspace: Column<Row> = {
    heading: t('scope.workspace'),
    wideOnly: true,
    cell: ({ tenant }) => <p className="max-w-48 truncate">{tenant?.name}</p>,
  }
  return (
    <Table
      rows={invoices}
      columns={[
        {
          heading: t('invoice'),
          grow: true,
          cell: (invoice) => <InvoiceLink invoice={invoice} />,
        },
        ...(isAcross ? [workspace] : []),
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
