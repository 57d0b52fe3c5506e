import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { Submit } from '@/components/ui/form'
import { SecretForm } from '@/components/ui/secret-form'
import type { Invoice } from '@/lib/invoicing/invoice'
import { countInvoiceLinks } from '@/lib/invoicing/invoice-links'
import { load } from '@/lib/terrace/web'
import { createLink, revokeLinks } from '../actions'

export async function Links({ invoice: { id, status } }: { invoice: Invoice }): Promise<ReactNode> {
  const t = await getTranslations('invoices.links')
  const count = await load(countInvoiceLinks, { id })
  if (status === 'VOID' && count === 0) return null
  return (
    <Card title={t('title')} className="print:hidden">
      <p className="mb-4 text-muted">{t('text', { count })}</p>
      <div className="flex flex-wrap items-end gap-2">
        {status !== 'VOID' && (
          <SecretForm action={createLink} title={t('title')} text={t('copy')}>
            <input type="hidden" name="id" value={id} />
            <Submit variant="secondary">{t('create')}</Submit>
          </SecretForm>
        )}
        {count > 0 && (
          <DialogForm
            action={revokeLinks}
            values={{ id }}
            destructive
            title={t('revoke')}
            text={t('revokeText')}
            submit={t('revoke')}
          >
            {t('revoke')}
          </DialogForm>
        )}
      </div>
    </Card>
  )
}
