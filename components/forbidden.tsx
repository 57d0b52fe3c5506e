import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { DeadEnd } from '@/components/dead-end'

export function Forbidden(): ReactNode {
  const t = useTranslations('status')
  return (
    <DeadEnd code="403" title={t('forbidden.title')} text={t('forbidden.text')} home={t('home')} />
  )
}
