import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Link } from '@/components/ui/link'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { ReplyAddressNotice } from '@/components/ui/reply-address-notice'
import { getInvoice } from '@/lib/invoicing/read-invoices'
import { can, load, pageTitle } from '@/lib/terrace/web'
import { InvoiceDocument } from '../invoice-document'
import { StatusBadge } from '../status-badge'
import { Attachments } from './attachments'
import { InvoiceActions } from './invoice-actions'
import { Links } from './links'
import { PrintButton } from './print-button'

export const generateMetadata = pageTitle('invoices.invoice')

export default async function InvoicePage({
  params,
}: PageProps<'/t/[tenant]/invoices/[id]'>): Promise<ReactNode> {
  const t = await getTranslations()
  const invoice = await load(getInvoice, await params)
  const canWrite = await can('invoices.write')
  const { reference, customer } = invoice

  const recipient = (
    <>
      <Link href={`/customers/${customer.id}`} className="link print:text-ink print:no-underline">
        {customer.name}
      </Link>
      <span className="block text-muted">{customer.email}</span>
    </>
  )
  return (
    <>
      <p className="-mb-6 text-muted not-print:hidden">{t('invoices.invoice')}</p>
      <PageHeader
        title={reference ?? t('invoices.draftTitle')}
        badge={<StatusBadge invoice={invoice} />}
        back={{ href: '/invoices', label: t('navigation.invoices') }}
      >
        <PrintButton>{t('invoices.print')}</PrintButton>
        {canWrite && <InvoiceActions invoice={invoice} />}
      </PageHeader>
      {invoice.status === 'SENT' && !customer.email && (
        <div className="print:hidden">
          <Notice>{t('invoices.notMailed')}</Notice>
        </div>
      )}
      {canWrite && customer.email && invoice.status === 'DRAFT' && <ReplyAddressNotice />}
      <InvoiceDocument invoice={invoice} recipient={recipient} />
      <Attachments invoice={invoice} />
      {canWrite && invoice.status !== 'DRAFT' && <Links invoice={invoice} />}
    </>
  )
}
