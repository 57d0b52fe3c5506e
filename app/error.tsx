'use client'

import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { StatusPage } from '@/components/status-page'
import { Button } from '@/components/ui/button'
import { FileLink } from '@/components/ui/link'

type Props = { error: unknown; retry: () => void }

export default function ErrorPage({ error, retry }: Props): ReactNode {
  const t = useTranslations('ui.errorPage')
  const id = (error as { digest?: string } | undefined)?.digest
  return (
    <main>
      <StatusPage title={t('title')} text={t('text')} detail={id && t('id', { id })}>
        <Button variant="primary" onClick={retry}>
          {t('retry')}
        </Button>
        <FileLink href="/">{t('home')}</FileLink>
      </StatusPage>
    </main>
  )
}
