import { useFormatter } from 'next-intl'
import { GIGABYTE, MEGABYTE } from '@/lib/terrace/foundation/core/bytes'

export function formatBytes(format: ReturnType<typeof useFormatter>, bytes: number): string {
  const [size, unit] =
    bytes >= GIGABYTE
      ? [GIGABYTE, 'gigabyte']
      : bytes >= MEGABYTE
        ? [MEGABYTE, 'megabyte']
        : [1024, 'kilobyte']
  return format.number(bytes / size, { style: 'unit', unit, maximumFractionDigits: 1 })
}
