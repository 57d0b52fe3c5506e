import { Download } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { Field } from '@/components/ui/field'
import { FileLink } from '@/components/ui/link'
import { RECOVERY_PERIOD } from '@/config/lifecycle'
import { DAY } from '@/lib/terrace/foundation/core/time'
import { listSubTenants } from '@/lib/terrace/management/tenants/sub-tenants'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { remove } from './actions'

export async function OwnerCards(): Promise<ReactNode> {
  const t = await getTranslations('settings')
  const { slug, name } = (await currentCaller()).tenant
  const values = {
    slug,
    name,
    days: RECOVERY_PERIOD / DAY,
    below: (await load(listSubTenants)).length,
  }
  return (
    <>
      <Card title={t('export.title')} description={t('export.text')}>
        <FileLink href="/settings/export">
          <Download aria-hidden />
          {t('export.button')}
        </FileLink>
      </Card>
      <Card title={t('delete.title')} description={t('delete.text', values)}>
        <DialogForm
          action={remove}
          destructive
          title={t('delete.confirm', values)}
          text={t('delete.confirmText', values)}
          fields={
            <Field
              name="slug"
              label={t('delete.slug', values)}
              autoComplete="off"
              autoCapitalize="none"
              required
            />
          }
          submit={t('delete.submit')}
        >
          {t('delete.button')}
        </DialogForm>
      </Card>
    </>
  )
}
