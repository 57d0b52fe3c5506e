'use client'

import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { StatusPage } from './status-page'
import { Button } from './ui/button'
import { FileLink } from './ui/link'

export type ErrorProps = { error: unknown; retry: () => void }

/** Its id is Next's digest, under which the log has the error. */
export function ErrorPage({ error, retry }: ErrorProps): ReactNode {
  const t = useTranslations('ui.errorPage')
  const id = (error as { digest?: string } | undefined)?.digest
  return (
    <StatusPage title={t('title')} text={t('text')} detail={id && t('id', { id })}>
      <Button variant="primary" onClick={retry}>
        {t('retry')}
      </Button>
      <FileLink href="/">{t('home')}</FileLink>
    </StatusPage>
  )
}
