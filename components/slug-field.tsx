import { useTranslations } from 'next-intl'
import type { ComponentProps, ReactNode } from 'react'
import { Field } from './ui/field'

export function SlugField(props: Partial<ComponentProps<typeof Field>>): ReactNode {
  const t = useTranslations('signUp')
  return (
    <Field
      name="slug"
      label={t('subdomain')}
      autoComplete="off"
      autoCapitalize="none"
      spellCheck={false}
      required
      {...props}
    />
  )
}
