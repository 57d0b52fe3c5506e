import { getFormatter, getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { Facts } from '@/components/ui/facts'
import { Table } from '@/components/ui/table'
import { Day } from '@/components/ui/time'
import type { Invoice } from '@/lib/invoicing/invoice'
import { findCurrentTenant } from '@/lib/terrace/web'
import { Money } from './money'

type Props = { invoice: Invoice; recipient: ReactNode }

/** An invoice as both its workspace and its customer see it. */
export async function InvoiceDocument({ invoice, recipient }: Props): Promise<ReactNode> {
  const t = await getTranslations()
  const format = await getFormatter()
  const { sentAt, paidAt, note } = invoice
  const money = (amount: string): ReactNode => <Money amount={amount} currency={invoice.currency} />
  return (
    <>
      <Card>
        <Facts
          facts={{
            [t('invoices.from')]: (await findCurrentTenant())?.name,
            [t('invoices.customer')]: recipient,
            [t('invoices.issuedOn')]: sentAt && <Day value={sentAt} />,
            [t('invoices.dueOn')]: <Day value={invoice.dueOn} />,
            [t('invoices.paidOn')]: paidAt && <Day value={paidAt} />,
          }}
        />
      </Card>
      <Card flush>
        <Table
          rows={invoice.lines}
          columns={[
            {
              heading: t('invoices.description'),
              grow: true,
              cell: (line) => (
                <>
                  {line.description}
                  <span className="block text-muted sm:hidden">
                    {t('invoices.unitPrice')} {money(line.unitPrice)}
                  </span>
                </>
              ),
            },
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
      {note && (
        <Card title={t('invoices.note')}>
          <p className="whitespace-pre-line">{note}</p>
        </Card>
      )}
    </>
  )
}
