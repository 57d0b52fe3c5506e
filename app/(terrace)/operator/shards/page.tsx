import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { Facts } from '@/components/ui/facts'
import { Gauge } from '@/components/ui/gauge'
import { Link } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { Table } from '@/components/ui/table'
import { Titled } from '@/components/ui/titled'
import { capacity } from '@/config/tenancy/limits'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { listDrains } from '@/lib/terrace/management/console/moves'
import { listShards } from '@/lib/terrace/management/console/shards'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { DrainButton, DrainProgress } from './drain'
import { AddShard, ShardActions } from './shard-forms'

export const generateMetadata = pageTitle('operator.shards.title')

export default async function ShardsPage(): Promise<ReactNode> {
  const t = await getTranslations('operator')
  const shards = await loadAsOperator(listShards)
  const drains = new Map((await loadAsOperator(listDrains)).map((each) => [each.name, each]))
  const canManage = await operatorCan('operator.manage')
  const shared = shards.filter(({ dedicated }) => !dedicated)
  const own = shards.filter(({ dedicated }) => dedicated)
  const state = ({ isUp }: { isUp: boolean }): ReactNode => (
    <Badge tone={isUp ? 'good' : 'danger'}>{t(isUp ? 'shards.up' : 'shards.down')}</Badge>
  )
  const tenantsOf = ({ name, tenants }: { name: string; tenants: number }): ReactNode => (
    <Link href={withQuery('/operator/tenants', { shard: name })} className="link">
      {t('shards.tenants', { tenants })}
    </Link>
  )

  return (
    <>
      <PageHeader title={t('shards.title')}>{canManage && <AddShard />}</PageHeader>
      {shared.map((shard) => (
        <Card
          key={shard.name}
          title={shard.name}
          actions={
            canManage && (
              <ShardActions shard={shard}>
                <DrainButton
                  shard={shard}
                  shards={shared}
                  isDraining={Boolean(drains.get(shard.name)?.drain)}
                />
              </ShardActions>
            )
          }
        >
          <div className="grid grid-cols-1 gap-5">
            <Facts
              facts={{
                [t('fields.server')]: (
                  <>
                    {shard.server} {state(shard)}
                  </>
                ),
                [t('shards.database')]: shard.database,
                [t('fields.region')]: shard.region,
                [t('shards.reserve')]: shard.reservedFor,
                [t('tenants.title')]: tenantsOf(shard),
              }}
            />
            {shard.capacity === 0 ? (
              <DrainProgress left={shard.tenants} {...drains.get(shard.name)} />
            ) : (
              <Gauge
                label={t('shards.schemas')}
                figure={t('shards.used', { used: shard.schemas, capacity: shard.capacity })}
                share={shard.schemas / shard.capacity}
                warning={shard.schemas >= shard.capacity ? t('shards.full') : undefined}
              />
            )}
          </div>
        </Card>
      ))}
      {own.length > 0 && (
        <Card
          flush
          title={t('shards.own')}
          description={t('shards.used', {
            used: own.length,
            capacity: capacity.dedicatedDatabases,
          })}
        >
          <Table
            rows={own}
            columns={[
              {
                heading: t('fields.tenant'),
                grow: true,
                cell: ({ reservedFor, database }) => (
                  <Titled title={reservedFor}>{database}</Titled>
                ),
              },
              {
                heading: t('fields.server'),
                cell: (shard) => (
                  <>
                    {shard.server} {state(shard)}
                  </>
                ),
              },
              { heading: t('tenants.title'), end: true, wideOnly: true, cell: tenantsOf },
            ]}
          />
        </Card>
      )}
    </>
  )
}
