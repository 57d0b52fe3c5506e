import { getFormatter, getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { formatBytes } from '@/components/format-bytes'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { Table } from '@/components/ui/table'
import { Titled } from '@/components/ui/titled'
import { searchTenants } from '@/lib/terrace/management/console/read-tenants'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { readQuery } from '@/lib/terrace/transport/web/query'
import { TenantLink } from '../tenant-link'
import { NoTenants, TenantSearch } from '../tenant-search'
import { AddTenant } from './add-tenant'

export const generateMetadata = pageTitle('operator.tenants.title')

export default async function TenantsPage({
  searchParams,
}: PageProps<'/operator/tenants'>): Promise<ReactNode> {
  const t = await getTranslations()
  const format = await getFormatter()
  const query = await readQuery(searchParams)
  const page = await loadAsOperator(searchTenants, query)
  return (
    <>
      <PageHeader title={t('operator.tenants.title')}>
        {(await operatorCan('operator.manage')) && <AddTenant />}
      </PageHeader>
      <TenantSearch query={query} />
      <Card flush>
        {page.data.length === 0 ? (
          <NoTenants />
        ) : (
          <Table
            rows={page.data}
            columns={[
              {
                heading: t('operator.fields.tenant'),
                grow: true,
                cell: (tenant) => <TenantLink {...tenant} />,
              },
              {
                heading: t('plans.plan'),
                cell: ({ plan, planVersion }) => t('operator.planVersion', { plan, planVersion }),
              },
              {
                heading: t('operator.fields.placement'),
                wideOnly: true,
                cell: ({ placement }) => (
                  <Titled title={placement.isolation}>
                    <span className="block max-w-32 truncate">{placement.shard.name}</span>
                  </Titled>
                ),
              },
              {
                heading: t('operator.fields.schemaVersion'),
                wideOnly: true,
                end: true,
                cell: ({ schemaVersion, migrationError }) =>
                  migrationError ? <Badge tone="danger">{schemaVersion}</Badge> : schemaVersion,
              },
              {
                heading: t('operator.fields.size'),
                wideOnly: true,
                end: true,
                cell: ({ bytes }) => (bytes === undefined ? '–' : formatBytes(format, bytes)),
              },
            ]}
          />
        )}
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
