import { getTranslations } from 'next-intl/server'
import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { PageHeader } from '@/components/ui/page-header'
import { byId } from '@/lib/terrace'
import { pageTitle, readQuery, tenantPrisma } from '@/lib/terrace/web'
import { InvoiceForm } from '../invoice-form'

export const generateMetadata = pageTitle('invoices.new')

export default async function NewInvoicePage({
  searchParams,
}: PageProps<'/t/[tenant]/invoices/new'>): Promise<ReactNode> {
  const t = await getTranslations()
  const prisma = await tenantPrisma({ permission: 'customers.read' })
  const { customerId: id } = await readQuery(searchParams)
  const where = id ? (byId.safeParse({ id }).data ?? notFound()) : undefined
  const select = { id: true, name: true, email: true }
  const customer = where && ((await prisma.customer.findUnique({ where, select })) ?? notFound())
  return (
    <>
      <PageHeader
        title={t('invoices.new')}
        back={{ href: '/invoices', label: t('navigation.invoices') }}
      />
      <InvoiceForm customer={customer} />
    </>
  )
}
