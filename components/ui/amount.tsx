import { useLocale } from 'next-intl'
import type { ReactNode } from 'react'
import { numberFormat } from '@/lib/terrace/client'

/** A number in the reader's notation. Given a decimal string, it keeps every digit. */
export function Amount({ value }: { value: string | number }): ReactNode {
  return numberFormat(useLocale(), { maximumFractionDigits: 20 }).format(value as `${number}`)
}
