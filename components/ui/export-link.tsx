'use client'

import { Download } from 'lucide-react'
import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import type { Query } from '@/lib/terrace/transport/web/query'
import { FileLink } from './link'

/** Downloads the list with the filters that its page has. */
export function ExportLink({ href, query }: { href: string; query: Query }): ReactNode {
  const t = useTranslations('ui')
  return (
    <FileLink href={withQuery(href, { ...query, cursor: null })}>
      <Download aria-hidden /> {t('export')}
    </FileLink>
  )
}
