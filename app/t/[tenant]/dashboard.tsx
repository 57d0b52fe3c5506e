import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { currentCaller } from '@/lib/terrace/web'
import { NewInvoiceButton } from './invoices/new-invoice-button'
import { Overview } from './invoices/overview'

/** The product's part of a workspace's first page. */
export async function Dashboard({ greeting }: { greeting: ReactNode }): Promise<ReactNode> {
  const t = await getTranslations()
  const { permissions } = await currentCaller()
  return (
    <>
      <PageHeader title={t('navigation.dashboard')}>
        <NewInvoiceButton />
      </PageHeader>
      {greeting}
      {permissions.has('invoices.read') ? (
        <Overview />
      ) : (
        permissions.size > 1 && <Notice>{t('invoices.overview.notInRole')}</Notice>
      )}
    </>
  )
}
