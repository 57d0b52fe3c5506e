import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { ExportLink } from '@/components/ui/export-link'
import { Filter } from '@/components/ui/filter'
import { LeftOutNotice } from '@/components/ui/left-out-notice'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { SearchForm } from '@/components/ui/search-form'
import { statuses } from '@/lib/invoicing/invoice'
import { listInvoices, listInvoicesAcrossSubTenants } from '@/lib/invoicing/read-invoices'
import { currentCaller, load, pageTitle, readQuery } from '@/lib/terrace/web'
import { InvoiceTable } from './invoice-table'
import { NewInvoiceButton } from './new-invoice-button'

export const generateMetadata = pageTitle('navigation.invoices')

export default async function InvoicesPage({
  searchParams,
}: PageProps<'/t/[tenant]/invoices'>): Promise<ReactNode> {
  const t = await getTranslations()
  const query = await readQuery(searchParams)
  const { hasSubTenants } = (await currentCaller()).tenant
  const across =
    hasSubTenants && query.scope === 'all'
      ? await load(listInvoicesAcrossSubTenants, query)
      : undefined
  const page = across ?? (await load(listInvoices, query))
  const isFiltered = Object.entries(query).some(([name, value]) => name !== 'scope' && value)
  return (
    <>
      <PageHeader title={t('navigation.invoices')}>
        {!across && <ExportLink href="/invoices/export" query={query} />}
        <NewInvoiceButton />
      </PageHeader>
      <SearchForm label={t('invoices.search')} query={query.query}>
        <Filter
          name="status"
          label={t('invoices.status')}
          any={t('invoices.anyStatus')}
          value={query.status}
          options={([...statuses, 'OVERDUE'] as const).map((status) => [
            status,
            t(status === 'SENT' ? 'invoices.unpaid' : `invoices.statuses.${status}`),
          ])}
        />
        {hasSubTenants && (
          <Filter
            name="scope"
            label={t('invoices.scope.label')}
            any={t('invoices.scope.own')}
            value={query.scope}
            options={[['all', t('invoices.scope.all')]]}
          />
        )}
      </SearchForm>
      {across && <LeftOutNotice tenants={across.leftOut} />}
      <Card flush>
        <InvoiceTable invoices={page.data} isFiltered={isFiltered} isAcross={Boolean(across)} />
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
