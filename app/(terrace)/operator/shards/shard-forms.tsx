import { Plus } from 'lucide-react'
import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { DialogForm } from '@/components/ui/dialog-form'
import { Field, Select } from '@/components/ui/field'
import { SelectOptions } from '@/components/ui/select-options'
import { serverNames } from '@/lib/terrace/foundation/env'
import { add, change, remove } from './actions'

type Settings = {
  name: string
  region: string | null
  capacity: number
  reservedFor: string | null
  tenants: number
}

function SettingsFields({ shard }: { shard?: Settings }): ReactNode {
  const t = useTranslations('operator')
  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <Field
        name="region"
        label={t('fields.region')}
        defaultValue={shard?.region ?? ''}
        autoComplete="off"
      />
      <Field
        name="capacity"
        label={t('shards.capacity')}
        defaultValue={shard?.capacity}
        inputMode="numeric"
        autoComplete="off"
      />
      <Field
        name="reserve"
        label={t('shards.reserve')}
        hint={t('shards.reserveHint')}
        defaultValue={shard?.reservedFor ?? ''}
        autoComplete="off"
        className="col-span-full"
      />
    </div>
  )
}

export function AddShard(): ReactNode {
  const t = useTranslations('operator')
  return (
    <DialogForm
      action={add}
      variant="primary"
      title={t('shards.add')}
      text={t('shards.addText')}
      submit={t('shards.add')}
      fields={
        <>
          <Field name="name" label={t('shards.name')} autoComplete="off" required />
          <div className="grid gap-4 sm:grid-cols-2">
            <Select name="server" label={t('fields.server')}>
              <SelectOptions of={serverNames()} />
            </Select>
            <Field name="database" label={t('shards.database')} autoComplete="off" required />
          </div>
          <SettingsFields />
        </>
      }
    >
      <Plus aria-hidden />
      {t('shards.add')}
    </DialogForm>
  )
}

export function ShardActions({
  shard,
  children,
}: {
  shard: Settings
  children: ReactNode
}): ReactNode {
  const t = useTranslations('operator.shards')
  const { name } = shard
  return (
    <div className="flex flex-wrap gap-2">
      <DialogForm
        action={change}
        values={{ name }}
        small
        title={name}
        text={t('changeText')}
        fields={<SettingsFields shard={shard} />}
        submit={t('save')}
      >
        {t('change')}
      </DialogForm>
      {children}
      {shard.tenants === 0 && name !== 'main' && (
        <DialogForm
          action={remove}
          values={{ name }}
          small
          destructive
          title={t('removeTitle')}
          text={t('removeText', { name })}
          submit={t('removeTitle')}
        >
          {t('remove')}
        </DialogForm>
      )}
    </div>
  )
}
