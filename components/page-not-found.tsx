import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { DeadEnd } from '@/components/dead-end'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'

export const generateMetadata = pageTitle('status.notFound.title')

export function PageNotFound(): ReactNode {
  const t = useTranslations('status')
  return (
    <DeadEnd code="404" title={t('notFound.title')} text={t('notFound.text')} home={t('home')} />
  )
}
