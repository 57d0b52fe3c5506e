import { getTranslations } from 'next-intl/server'
import type { NextRequest } from 'next/server'
import { metricNames } from '@/components/metric-columns'
import { exportList } from '@/lib/terrace/foundation/csv/export-list'
import { ok } from '@/lib/terrace/foundation/results/result'
import { reportOnTenants } from '@/lib/terrace/management/console/read-tenants'
import type { Metrics } from '@/lib/terrace/management/metrics/metrics'
import { csvFile } from '@/lib/terrace/transport/web/csv-route'
import { currentOperator } from '@/lib/terrace/transport/web/current-operator'
import { download } from '@/lib/terrace/transport/web/download'

export async function GET({ nextUrl }: NextRequest): Promise<Response> {
  const t = await getTranslations()
  const lines = await exportList(
    await currentOperator(),
    reportOnTenants,
    Object.fromEntries(nextUrl.searchParams),
    {
      [t('signUp.subdomain')]: ({ slug }) => slug,
      [t('fields.name')]: ({ name }) => name,
      [t('plans.plan')]: ({ plan }) => plan,
      [t('operator.fields.status')]: ({ status }) => status,
      ...Object.fromEntries(
        metricNames.map((name) => [
          t(`metrics.${name}`),
          (row: { metrics?: Metrics }) => row.metrics?.[name],
        ]),
      ),
    },
  )
  return download(lines.ok ? ok(csvFile('tenants', lines.value)) : lines)
}
