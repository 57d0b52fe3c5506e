import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { Form, Submit } from '@/components/ui/form'
import { PageHeader } from '@/components/ui/page-header'
import { pageTitle, requirePermission } from '@/lib/terrace/web'
import { create } from '../actions'
import { CustomerFields } from '../customer-fields'

export const generateMetadata = pageTitle('customers.new')

export default async function NewCustomerPage(): Promise<ReactNode> {
  await requirePermission('customers.write')
  const t = await getTranslations()
  return (
    <>
      <PageHeader
        title={t('customers.new')}
        back={{ href: '/customers', label: t('navigation.customers') }}
      />
      <Card className="max-w-xl">
        <Form action={create}>
          <CustomerFields />
          <Submit className="justify-self-start">{t('customers.add')}</Submit>
        </Form>
      </Card>
    </>
  )
}
