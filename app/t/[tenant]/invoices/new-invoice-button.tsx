import { Plus } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ButtonLink } from '@/components/ui/link'
import { withQuery } from '@/lib/terrace/client'
import { can } from '@/lib/terrace/web'

export async function NewInvoiceButton({
  customerId,
}: {
  customerId?: string
}): Promise<ReactNode> {
  const t = await getTranslations('invoices')
  if (!(await can('invoices.write'))) return null
  return (
    <ButtonLink href={withQuery('/invoices/new', { customerId })} variant="primary">
      <Plus aria-hidden />
      {t('new')}
    </ButtonLink>
  )
}
