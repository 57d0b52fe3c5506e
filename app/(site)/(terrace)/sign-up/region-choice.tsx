import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { FieldErrors, Select } from '@/components/ui/field'
import { SelectOptions } from '@/components/ui/select-options'
import { openRegions } from '@/lib/terrace/tenancy/shards/shards'

export async function RegionChoice({ chosen }: { chosen?: string | null }): Promise<ReactNode> {
  const t = await getTranslations('signUp')
  const regions = await openRegions()
  if (regions.length < 2) return <FieldErrors name="region" />
  return (
    <Select
      name="region"
      label={t('region')}
      hint={t('regionHint')}
      defaultValue={chosen ?? undefined}
    >
      <SelectOptions of={regions} />
    </Select>
  )
}
