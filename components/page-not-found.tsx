import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { StatusPage } from '@/components/status-page'
import { ButtonLink } from '@/components/ui/link'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'

export const generateMetadata = pageTitle('status.notFound.title')

export function PageNotFound(): ReactNode {
  const t = useTranslations('status')
  return (
    <StatusPage code="404" title={t('notFound.title')} text={t('notFound.text')}>
      <ButtonLink href="/">{t('home')}</ButtonLink>
    </StatusPage>
  )
}
