import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { StatusPage } from '@/components/status-page'

export { generateMetadata } from '@/components/page-not-found'

/** With no link to the home page, which would ask a visitor to sign in. */
export default function PublicNotFound(): ReactNode {
  const t = useTranslations('status.notFound')
  return <StatusPage code="404" title={t('title')} text={t('publicText')} />
}
