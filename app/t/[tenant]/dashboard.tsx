import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { PageHeader } from '@/components/ui/page-header'
import { can } from '@/lib/web/current-caller'
import { NewInvoiceButton } from './invoices/new-invoice-button'
import { Overview } from './invoices/overview'

/** The product's part of a workspace's first page. */
export async function Dashboard({ greeting }: { greeting: ReactNode }): Promise<ReactNode> {
  const t = await getTranslations('navigation')
  return (
    <>
      <PageHeader title={t('dashboard')}>
        <NewInvoiceButton />
      </PageHeader>
      {greeting}
      {(await can('invoices.read')) && <Overview />}
    </>
  )
}
