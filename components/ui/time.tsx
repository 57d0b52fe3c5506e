import { useLocale, useTimeZone } from 'next-intl'
import type { ReactNode } from 'react'
import { dateFormat } from '@/lib/terrace/foundation/i18n/formats'

/**
 * A moment's date, or a calendar day like 2030-01-31, which no time zone shifts. A browser may
 * abbreviate it in another way than the server.
 */
export function Day({ value }: { value: Date | string }): ReactNode {
  const date = new Date(value)
  const ownZone = useTimeZone()
  const timeZone = typeof value === 'string' ? 'UTC' : ownZone
  return (
    <time
      dateTime={typeof value === 'string' ? value : date.toISOString()}
      suppressHydrationWarning
    >
      {dateFormat(useLocale(), { dateStyle: 'medium', timeZone }).format(date)}
    </time>
  )
}

export function Moment({ value }: { value: Date }): ReactNode {
  const [locale, timeZone] = [useLocale(), useTimeZone()]
  const clock = { hour: 'numeric', minute: 'numeric', timeZoneName: 'short', timeZone } as const
  return (
    <time dateTime={value.toISOString()}>
      {dateFormat(locale, { dateStyle: 'medium', timeZone }).format(value)}{' '}
      <span className="block text-[13px] text-muted">
        {dateFormat(locale, clock).format(value)}
      </span>
    </time>
  )
}
