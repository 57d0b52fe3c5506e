import type { Metadata } from 'next'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { PrintButton } from '@/app/t/[tenant]/invoices/[id]/print-button'
import { InvoiceDocument } from '@/app/t/[tenant]/invoices/invoice-document'
import { StatusBadge } from '@/app/t/[tenant]/invoices/status-badge'
import { Card } from '@/components/ui/card'
import { FileLink } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { getLinkedInvoice } from '@/lib/invoicing/invoice-links'
import { load } from '@/lib/terrace/web'

export async function generateMetadata(): Promise<Metadata> {
  return { title: (await getTranslations())('invoices.invoice'), robots: 'noindex' }
}

export default async function LinkedInvoicePage({
  params,
}: PageProps<'/t/[tenant]/invoice/[token]'>): Promise<ReactNode> {
  const t = await getTranslations('invoices')
  const { token } = await params
  const invoice = await load(getLinkedInvoice, { token })
  return (
    <>
      <PageHeader
        title={t('numbered', { number: invoice.reference ?? '' })}
        badge={<StatusBadge invoice={invoice} />}
      >
        <PrintButton>{t('print')}</PrintButton>
      </PageHeader>
      <InvoiceDocument invoice={invoice} recipient={invoice.customer.name} />
      {invoice.attachments.length > 0 && (
        <Card title={t('files.title')} className="print:hidden">
          <ul className="grid gap-2">
            {invoice.attachments.map(({ id, name }) => (
              <li key={id}>
                <FileLink
                  href={`/invoice/${token}/${id}`}
                  variant="bare"
                  className="link wrap-anywhere"
                >
                  {name}
                </FileLink>
              </li>
            ))}
          </ul>
        </Card>
      )}
    </>
  )
}
