import { getFormatter, getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { Facts } from '@/components/ui/facts'
import { Link } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { Table } from '@/components/ui/table'
import { Day } from '@/components/ui/time'
import { getInvoice } from '@/lib/invoicing/read-invoices'
import { can, load, pageTitle } from '@/lib/terrace/web'
import { Money } from '../money'
import { StatusBadge } from '../status-badge'
import { Attachments } from './attachments'
import { InvoiceActions } from './invoice-actions'

export const generateMetadata = pageTitle('invoices.invoice')

export default async function InvoicePage({
  params,
}: PageProps<'/t/[tenant]/invoices/[id]'>): Promise<ReactNode> {
  const t = await getTranslations()
  const format = await getFormatter()
  const invoice = await load(getInvoice, await params)
  const { reference, customer, sentAt, paidAt, note } = invoice
  const money = (amount: string): ReactNode => <Money amount={amount} currency={invoice.currency} />

  const customerLink = (
    <Link href={`/customers/${customer.id}`} className="link">
      {customer.name}
    </Link>
  )
  return (
    <>
      <PageHeader
        title={reference ?? t('invoices.draftTitle')}
        badge={<StatusBadge invoice={invoice} />}
        back={{ href: '/invoices', label: t('navigation.invoices') }}
      >
        {(await can('invoices.write')) && <InvoiceActions invoice={invoice} />}
      </PageHeader>
      <Card>
        <Facts
          facts={{
            [t('invoices.customer')]: customerLink,
            [t('invoices.sentOn')]: sentAt && <Day value={sentAt} />,
            [t('invoices.dueOn')]: <Day value={invoice.dueOn} />,
            [t('invoices.paidOn')]: paidAt && <Day value={paidAt} />,
          }}
        />
      </Card>
      <Card flush>
        <Table
          rows={invoice.lines}
          columns={[
            { heading: t('invoices.description'), grow: true, cell: (line) => line.description },
            {
              heading: t('invoices.quantity'),
              end: true,
              cell: (line) => format.number(Number(line.quantity)),
            },
            {
              heading: t('invoices.unitPrice'),
              end: true,
              wideOnly: true,
              cell: (line) => money(line.unitPrice),
            },
            { heading: t('invoices.amount'), end: true, cell: (line) => money(line.amount) },
          ]}
        />
        <p className="border-t px-5 py-4 text-right text-base font-semibold tabular-nums">
          <span className="mr-4 text-sm font-normal text-muted">{t('invoices.total')}</span>
          {money(invoice.total)}
        </p>
      </Card>
      <Attachments invoice={invoice} />
      {note && (
        <Card title={t('invoices.note')}>
          <p className="whitespace-pre-line">{note}</p>
        </Card>
      )}
    </>
  )
}
