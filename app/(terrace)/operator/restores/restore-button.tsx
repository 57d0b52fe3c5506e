import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { ClientMessages } from '@/components/client-messages'
import { Field } from '@/components/ui/field'
import { PlaceFields } from '../fields'
import { UploadDialog } from './upload-dialog'

export function RestoreButton(): ReactNode {
  const t = useTranslations('restore')
  const asTyped = { autoComplete: 'off', autoCapitalize: 'none' }
  return (
    <ClientMessages namespace="restore">
      <UploadDialog>
        <Field name="as" label={t('as')} hint={t('asHint')} {...asTyped} />
        <Field name="confirm" label={t('confirm')} hint={t('confirmHint')} {...asTyped} />
        <PlaceFields />
      </UploadDialog>
    </ClientMessages>
  )
}
