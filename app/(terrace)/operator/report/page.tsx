import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { metricColumns, metricNames, MetricValue } from '@/components/metric-columns'
import { Card } from '@/components/ui/card'
import { ExportLink } from '@/components/ui/export-link'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { Stat } from '@/components/ui/stat'
import { Table } from '@/components/ui/table'
import { reportOnTenants } from '@/lib/terrace/management/console/read-tenants'
import { addUp } from '@/lib/terrace/management/metrics/metrics'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { readQuery } from '@/lib/terrace/transport/web/query'
import { TenantLink } from '../tenant-link'
import { NoTenants, TenantSearch } from '../tenant-search'

export const generateMetadata = pageTitle('operator.report.title')

export default async function ReportPage({
  searchParams,
}: PageProps<'/operator/report'>): Promise<ReactNode> {
  const t = await getTranslations()
  const query = await readQuery(searchParams)
  const page = await loadAsOperator(reportOnTenants, { ...query, limit: 50 })
  const total = await addUp(page.data.map(({ metrics }) => metrics))
  return (
    <>
      <PageHeader
        title={t('operator.report.title')}
        description={t('operator.report.text', { count: page.data.length })}
      >
        <ExportLink href="/operator/report/export" query={query} />
      </PageHeader>
      <TenantSearch query={query} />
      {page.data.some(({ metrics }) => !metrics) && (
        <Notice tone="caution">{t('operator.report.incomplete')}</Notice>
      )}
      <div className="grid gap-4 sm:grid-cols-3">
        {metricNames.map((name) => (
          <Stat key={name} label={t(`metrics.${name}`)}>
            <MetricValue name={name} value={total[name]} />
          </Stat>
        ))}
      </div>
      <Card flush>
        {page.data.length === 0 ? (
          <NoTenants />
        ) : (
          <Table<(typeof page.data)[number]>
            rows={page.data}
            columns={[
              {
                heading: t('operator.fields.tenant'),
                grow: true,
                cell: (tenant) => <TenantLink {...tenant} />,
              },
              ...metricColumns(t),
            ]}
          />
        )}
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
