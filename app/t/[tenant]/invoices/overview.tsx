import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { ButtonLink } from '@/components/ui/link'
import { Stat } from '@/components/ui/stat'
import { getRevenue } from '@/lib/invoicing/get-revenue'
import { listInvoices } from '@/lib/invoicing/read-invoices'
import { load } from '@/lib/terrace/web'
import { InvoiceTable } from './invoice-table'
import { Money } from './money'
import { RevenueChart } from './revenue-chart'

export async function Overview(): Promise<ReactNode> {
  const t = await getTranslations('invoices.overview')
  const [revenue, recent] = await Promise.all([load(getRevenue), load(listInvoices, { limit: 5 })])
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-3">
        {(['paid', 'outstanding', 'overdue'] as const).map((figure) => (
          <Stat key={figure} label={t(figure)}>
            <Money amount={revenue[figure]} currency={revenue.currency} />
          </Stat>
        ))}
      </div>
      {Number(revenue.paid) > 0 && (
        <Card title={t('revenue')} description={t('revenueText')}>
          <RevenueChart months={revenue.months} currency={revenue.currency} />
        </Card>
      )}
      <Card
        flush
        title={t('recent')}
        actions={
          recent.nextCursor && (
            <ButtonLink href="/invoices" small className="-my-1">
              {t('all')}
            </ButtonLink>
          )
        }
      >
        <InvoiceTable invoices={recent.data} />
      </Card>
    </>
  )
}
