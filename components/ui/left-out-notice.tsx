import { useFormatter, useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import type { LeftOut } from '@/lib/terrace'
import { Notice } from './notice'

const SHOWN_AT_ONCE = 10

/** Names the sub-tenants whose rows a list lacks, and says why. */
export function LeftOutNotice({ tenants }: { tenants: LeftOut[] }): ReactNode {
  const t = useTranslations('tree.leftOut')
  const format = useFormatter()
  if (tenants.length === 0) return null

  const namesFor = (reason: LeftOut['reason']): string =>
    format.list(tenants.filter((tenant) => tenant.reason === reason).map(({ name }) => name))
  return (
    <Notice tone="caution">
      <details open={tenants.length <= SHOWN_AT_ONCE}>
        <summary className="cursor-pointer font-medium">
          {t('title', { count: tenants.length })}
        </summary>
        {[...new Set(tenants.map(({ reason }) => reason))].map((reason) => (
          <p key={reason}>{t(reason, { names: namesFor(reason) })}</p>
        ))}
      </details>
    </Notice>
  )
}
