import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import type { Page } from '@/lib/terrace/foundation/input/paging'
import type { Query } from '@/lib/terrace/transport/web/query'
import { Button } from './button'
import { ButtonLink } from './link'

type Props = {
  page: Page<unknown>
  /** The page's own query, which the links keep. */
  query: Query
  /** The cursor's name in it, for a page with several lists. */
  param?: string
}

export function Pager({ page, query, param = 'cursor' }: Props): ReactNode {
  const t = useTranslations('ui.pager')
  const isStranded = page.data.length === 0 && query[param]
  if (!page.previousCursor && !page.nextCursor && !isStranded) return null

  const step = (label: string, cursor: string | null): ReactNode =>
    cursor === null ? (
      <Button small disabled>
        {label}
      </Button>
    ) : (
      <ButtonLink small href={withQuery('', { ...query, [param]: cursor }) || '?'}>
        {label}
      </ButtonLink>
    )
  return (
    <div className="flex justify-end gap-2 border-t px-5 py-3">
      {step(t('previous'), isStranded ? '' : page.previousCursor)}
      {step(t('next'), page.nextCursor)}
    </div>
  )
}
