import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { buttonStyle } from '@/components/ui/button'
import { Choice } from '@/components/ui/choice'
import { DialogForm } from '@/components/ui/dialog-form'
import { Field, Select } from '@/components/ui/field'
import { SelectOptions } from '@/components/ui/select-options'
import { supportUrl } from '@/lib/terrace/management/console/support'
import { closedToSupport, type Downtime } from '@/lib/terrace/tenancy/downtime/downtime'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { support } from '../actions'

export async function SupportAccess({
  tenant,
  downtime,
  hasAccess,
}: {
  tenant: Tenant
  downtime?: Downtime
  hasAccess: boolean
}): Promise<ReactNode> {
  const t = await getTranslations('operator.support')
  if (closedToSupport(tenant) || !(await operatorCan('operator.support'))) return null
  if (hasAccess)
    return (
      <a href={await supportUrl(tenant)} className={buttonStyle({ variant: 'primary' })}>
        {t('open')}
      </a>
    )

  return (
    <DialogForm
      action={support}
      values={{ slug: tenant.slug }}
      variant="primary"
      title={t('button')}
      text={t(downtime ? 'textWhileClosed' : 'text')}
      submit={t('submit')}
      fields={
        <>
          <Field name="reason" label={t('reason')} autoComplete="off" required />
          <Select name="minutes" label={t('length')} defaultValue={60}>
            <SelectOptions
              of={[15, 60, 240].map(
                (minutes) => [String(minutes), t('minutes', { minutes })] as const,
              )}
            />
          </Select>
          {!downtime && (await operatorCan('operator.manage')) && (
            <Choice type="checkbox" name="canWrite" value="true" label={t('write')}>
              {t('writeText')}
            </Choice>
          )}
        </>
      }
    >
      {t('button')}
    </DialogForm>
  )
}
