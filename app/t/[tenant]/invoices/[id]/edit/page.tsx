import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { PageHeader } from '@/components/ui/page-header'
import { getInvoice } from '@/lib/invoicing/read-invoices'
import { load, pageTitle, redirectTo } from '@/lib/terrace/web'
import { InvoiceForm } from '../../invoice-form'

export const generateMetadata = pageTitle('invoices.editDraft')

export default async function EditInvoicePage({
  params,
}: PageProps<'/t/[tenant]/invoices/[id]/edit'>): Promise<ReactNode> {
  const t = await getTranslations()
  const invoice = await load(getInvoice, await params)
  if (invoice.status !== 'DRAFT') await redirectTo(`/invoices/${invoice.id}`)
  return (
    <>
      <PageHeader
        title={t('invoices.editDraft')}
        back={{ href: '/invoices', label: t('navigation.invoices') }}
      />
      <InvoiceForm draft={invoice} />
    </>
  )
}
