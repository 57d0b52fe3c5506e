import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { languageName } from '@/lib/terrace/foundation/i18n/languages'
import type { MessageKey } from '@/lib/terrace/foundation/i18n/messages'
import { sizeText } from '@/lib/terrace/foundation/input/sizes'
import type { OptionName } from '@/lib/terrace/foundation/options/definitions'
import { settingsFor } from '@/lib/terrace/management/options/set-options'
import { isToSetAgain, optionsOf } from '@/lib/terrace/tenancy/options/options'
import { type Feature, type Limit, planOf, storedOptions } from '@/lib/terrace/tenancy/plans/plan'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { ColourField } from './ui/colour-field'
import { Field, Select } from './ui/field'
import { SecretField } from './ui/secret-field'
import { SelectOptions } from './ui/select-options'

type Props = { setBy: 'admin' | 'operator'; tenant: Tenant; only?: string[] }

/** A value as it is typed. */
function textOf(name: string, value: unknown): string {
  if (value === Infinity) return 'unlimited'
  return name === 'limit_storage' && typeof value === 'number' ? sizeText(value) : String(value)
}

/** A field for each option. One that is left blank shows what it inherits. */
export async function SettingFields({ setBy, tenant, only }: Props): Promise<ReactNode> {
  const t = await getTranslations()
  const own = storedOptions(tenant.ownOptions)
  const parentId = tenant.ancestorIds.at(-1)
  const above = { ...tenant, options: parentId && (await tenantById(parentId))?.options }
  const plan = planOf(above)
  const text = (key: string): string | undefined =>
    t.has(key as MessageKey) ? t(key as MessageKey) : undefined

  function describe(name: string): { label?: string; inherited: string } {
    const [, kind, key = ''] = /^(feature|limit)_(.+)/.exec(name) ?? []
    if (kind === 'feature')
      return {
        label: text(`plans.features.${key}`),
        inherited: String(plan.features.includes(key as Feature)),
      }
    if (kind === 'limit')
      return {
        label: text(`plans.limits.${key}.label`),
        inherited: textOf(name, plan.limits[key as Limit]),
      }
    return {
      label: text(`options.${name}.label`),
      inherited: String(optionsOf(above)[name as OptionName] ?? ''),
    }
  }

  const settings = settingsFor(setBy).filter(({ name }) => only?.includes(name) ?? true)
  return settings.map(({ name, input }) => {
    const { label = name, inherited } = describe(name)
    const value = textOf(name, own[name] ?? '')
    const field = { name, label, hint: text(`options.${name}.hint`) }
    const labelOf = (choice: string): string =>
      text(`options.${name}.choices.${choice || 'none'}`) ??
      text(`options.flags.${choice}`) ??
      (name === 'language' ? languageName(choice) : choice)

    if (isToSetAgain(own[name]))
      return <SecretField key={name} {...field} hint={t('options.setAgain')} isSet={false} />
    if (input === 'secret')
      return <SecretField key={name + value.slice(-8)} {...field} isSet={value !== ''} />
    if (input === 'colour')
      return <ColourField key={name} {...field} defaultValue={value} placeholder={inherited} />
    if (!input)
      return (
        <Field
          // Once saved, it shows the value as that was understood.
          key={name === 'limit_storage' ? name + value : name}
          {...field}
          defaultValue={value}
          placeholder={inherited}
          autoComplete="off"
        />
      )
    return (
      <Select key={name} {...field} defaultValue={value}>
        <SelectOptions
          of={[
            ['', t('options.inherited', { value: labelOf(inherited) })],
            ...input.map((choice) => [choice, labelOf(choice)] as const),
          ]}
        />
      </Select>
    )
  })
}
