import { useLocale } from 'next-intl'
import type { ReactNode } from 'react'
import { numberFormat } from '@/lib/terrace/client'

/** A number in the reader's notation. It keeps every digit, and shows 19.9 as 19.90. */
export function Amount({ value }: { value: string | number }): ReactNode {
  return numberFormat(useLocale(), {
    minimumFractionDigits: 2,
    maximumFractionDigits: 20,
    trailingZeroDisplay: 'stripIfInteger',
  }).format(value as `${number}`)
}
