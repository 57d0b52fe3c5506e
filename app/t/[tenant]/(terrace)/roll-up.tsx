import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { BranchLink } from '@/components/branch-link'
import { metricColumns, metricNames, MetricValue } from '@/components/metric-columns'
import { Card } from '@/components/ui/card'
import { Facts } from '@/components/ui/facts'
import { Table } from '@/components/ui/table'
import { metrics } from '@/config/metrics'
import { getRollUp, type RollUp } from '@/lib/terrace/management/metrics/roll-up'
import { optionsOf } from '@/lib/terrace/tenancy/options/options'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { can, currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'

export async function RollUpCard(): Promise<ReactNode> {
  const t = await getTranslations()
  const rollUp = (await can(metrics.permission)) && (await load(getRollUp))
  if (!rollUp) return null
  const { total, rows } = rollUp
  const { currency } = optionsOf((await currentCaller()).tenant)
  const missing = rows.filter((row) => !row.metrics).length

  return (
    <Card
      flush
      title={t('tree.rollUp')}
      description={t('tree.rollUpText', { count: rows.length - 1, missing, currency })}
    >
      <div className="border-b p-5 text-base font-semibold tabular-nums">
        <Facts
          facts={Object.fromEntries(
            metricNames.map((name) => [
              t(`metrics.${name}`),
              <MetricValue key={name} name={name} value={total[name]} currency={currency} />,
            ]),
          )}
        />
      </div>
      <Table
        rows={rows}
        columns={[
          {
            heading: t('settings.workspace'),
            grow: true,
            cell: (row: RollUp['rows'][number]) => (
              <BranchLink tenant={row} href={tenantUrl(row, '/')} />
            ),
          },
          ...metricColumns(t, currency),
        ]}
      />
    </Card>
  )
}
