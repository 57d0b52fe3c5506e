import { useTranslations } from 'next-intl'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Field, FieldErrors, Select } from '@/components/ui/field'
import { SelectOptions } from '@/components/ui/select-options'
import { levels } from '@/lib/terrace/tenancy/shards/choose-place'
import { sharedShardNames } from '@/lib/terrace/tenancy/shards/shards'

export function PauseFields(): ReactNode {
  const t = useTranslations('operator.fields')
  return (
    <>
      <Field name="message" label={t('message')} autoComplete="off" />
      <Field
        name="minutes"
        label={t('minutes')}
        hint={t('minutesHint')}
        inputMode="numeric"
        autoComplete="off"
      />
    </>
  )
}

/** Where a tenant's rows go. Each may be left to the plan and the placement policy. */
export async function PlaceFields({ isMove }: { isMove?: boolean }): Promise<ReactNode> {
  const t = await getTranslations('operator.fields')
  const shards = await sharedShardNames()
  const unset = ['', t(isMove ? 'unchanged' : 'automatic')] as const
  return (
    <div className="grid gap-4 sm:grid-cols-2">
      <Select name="isolation" label={t('isolation')}>
        <SelectOptions of={[unset, ...levels]} />
      </Select>
      <Select name="shard" label={t('shard')}>
        <SelectOptions of={[['', t('automatic')], ...shards]} />
      </Select>
      <div className="col-span-full empty:hidden">
        {isMove && <FieldErrors name="plan" />}
        <FieldErrors name="region" />
      </div>
    </div>
  )
}
