import { Plus } from 'lucide-react'
import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { SlugField } from '@/components/slug-field'
import { Choice } from '@/components/ui/choice'
import { DialogForm } from '@/components/ui/dialog-form'
import { Field, Select } from '@/components/ui/field'
import { FileField } from '@/components/ui/file-field'
import { SelectOptions } from '@/components/ui/select-options'
import { MAX_UPLOADED_ARCHIVE } from '@/lib/terrace/management/console/manage-tenants'
import { plansOnSale } from '@/lib/terrace/tenancy/plans/plan'
import { PlaceFields } from '../fields'
import { create, restore } from './actions'

export function AddTenant(): ReactNode {
  const t = useTranslations()
  return (
    <>
      <DialogForm
        action={restore}
        title={t('operator.restore.title')}
        text={t('operator.restore.text')}
        submit={t('operator.restore.submit')}
        fields={
          <>
            <FileField
              name="file"
              label={t('operator.restore.file')}
              maxBytes={MAX_UPLOADED_ARCHIVE}
              tooBig={t('errors.archive.tooBig')}
            />
            <Field
              name="as"
              label={t('operator.restore.as')}
              hint={t('operator.restore.asHint')}
              autoComplete="off"
            />
            <PlaceFields />
            <Choice
              type="checkbox"
              name="replace"
              value="true"
              label={t('operator.restore.replace')}
            >
              {t('operator.restore.replaceText')}
            </Choice>
          </>
        }
      >
        {t('operator.restore.button')}
      </DialogForm>
      <DialogForm
        action={create}
        variant="primary"
        title={t('operator.tenants.new')}
        text={t('operator.tenants.newText')}
        submit={t('operator.tenants.create')}
        fields={
          <>
            <div className="grid gap-4 sm:grid-cols-2">
              <Field name="name" label={t('fields.name')} autoComplete="off" required />
              <SlugField />
              <Field
                name="owner"
                type="email"
                label={t('operator.fields.owner')}
                autoComplete="off"
                className="col-span-full"
                required
              />
              <Select name="plan" label={t('plans.plan')}>
                <SelectOptions of={plansOnSale().map(({ key, name }) => [key, name] as const)} />
              </Select>
              <Field
                name="parent"
                label={t('operator.fields.parent')}
                autoComplete="off"
                autoCapitalize="none"
              />
            </div>
            <PlaceFields />
          </>
        }
      >
        <Plus aria-hidden />
        {t('operator.tenants.new')}
      </DialogForm>
    </>
  )
}
