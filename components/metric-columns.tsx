import { useFormatter, useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { brand } from '@/config/brand'
import { metrics } from '@/config/metrics'
import type { Translator } from '@/lib/terrace/foundation/i18n/translate'
import type { Metric, Metrics } from '@/lib/terrace/management/metrics/metrics'
import type { Column } from './ui/table'

export function MetricValue({
  name,
  value,
  currency = brand.currency,
}: {
  name: Metric
  value?: string
  currency?: string
}): ReactNode {
  const format = useFormatter()
  const t = useTranslations('ui')
  if (value === undefined) return <span className="text-muted">{t('unknown')}</span>
  const money = { style: 'currency', currency } as const
  // Intl takes a decimal string, and keeps every digit of it.
  return format.number(value as unknown as number, metrics.kinds[name] === 'money' ? money : {})
}

export const metricNames = Object.keys(metrics.kinds) as Metric[]

/** A column for each metric. A phone shows the last one. */
export function metricColumns(t: Translator, currency?: string): Column<{ metrics?: Metrics }>[] {
  return metricNames.map((name) => ({
    heading: t(`metrics.${name}`),
    end: true,
    wideOnly: name !== metricNames.at(-1) || undefined,
    cell: (row) => <MetricValue name={name} currency={currency} value={row.metrics?.[name]} />,
  }))
}
