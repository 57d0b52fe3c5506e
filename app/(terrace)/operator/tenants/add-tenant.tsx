import { Plus } from 'lucide-react'
import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { SlugField } from '@/components/slug-field'
import { DialogForm } from '@/components/ui/dialog-form'
import { Field, Select } from '@/components/ui/field'
import { SelectOptions } from '@/components/ui/select-options'
import { plansOnSale } from '@/lib/terrace/tenancy/plans/plan'
import { PlaceFields } from '../fields'
import { RestoreButton } from '../restores/restore-button'
import { create } from './actions'

export function AddTenant(): ReactNode {
  const t = useTranslations()
  return (
    <>
      <RestoreButton />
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
