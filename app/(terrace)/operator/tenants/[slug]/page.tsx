import { getFormatter, getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { MoveProgress } from '@/app/(terrace)/operator/move-progress'
import { UsageMeters } from '@/app/t/[tenant]/(terrace)/settings/plan/usage-meters'
import { BranchLink } from '@/components/branch-link'
import { formatBytes } from '@/components/format-bytes'
import { SettingFields } from '@/components/setting-fields'
import { TenantStatus } from '@/components/tenant-status'
import { Card } from '@/components/ui/card'
import { Facts } from '@/components/ui/facts'
import { Form, Submit } from '@/components/ui/form'
import { Link } from '@/components/ui/link'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { Day, Moment } from '@/components/ui/time'
import { inspectTenant } from '@/lib/terrace/management/console/tenant-details'
import { planOf } from '@/lib/terrace/tenancy/plans/plan'
import { tenantHost } from '@/lib/terrace/tenancy/resolution/urls'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { readQuery } from '@/lib/terrace/transport/web/query'
import { override } from '../actions'
import { SupportAccess } from './support-access'
import { DataActions, StatusActions, TreeActions } from './tenant-actions'
import { TenantHistory } from './tenant-history'
import { TenantMembers } from './tenant-members'

export const generateMetadata = pageTitle('operator.fields.tenant')

export default async function TenantPage({
  params,
  searchParams,
}: PageProps<'/operator/tenants/[slug]'>): Promise<ReactNode> {
  const t = await getTranslations()
  const format = await getFormatter()
  const found = await loadAsOperator(inspectTenant, await params)
  const { tenant, downtime, parent, below, move, bytes, usage, migration } = found
  const query = await readQuery(searchParams)
  const { slug, placement, plan, planVersion } = tenant
  const canManage = await operatorCan('operator.manage')
  const label = await getTranslations('operator.fields')

  return (
    <>
      <PageHeader
        title={tenant.name}
        description={tenantHost(tenant)}
        badge={<TenantStatus status={tenant.status} />}
        back={{ href: '/operator/tenants', label: t('operator.tenants.title') }}
      >
        <SupportAccess tenant={tenant} downtime={downtime} hasAccess={found.support !== null} />
      </PageHeader>
      {downtime?.reason === 'deleted' && downtime.until && (
        <Notice tone="danger">{t('closed.purged', { until: downtime.until })}</Notice>
      )}
      {downtime?.reason === 'paused' && downtime.note && (
        <Notice tone="caution">{downtime.note}</Notice>
      )}
      {tenant.isLapsed && <Notice tone="caution">{t('plan.lapsed')}</Notice>}
      {tenant.migrationError && (
        <Notice tone="danger">
          {tenant.migrationError}{' '}
          <Link href="/operator/migrations" className="link">
            {t('operator.migrations.title')}
          </Link>
        </Notice>
      )}
      <Card
        title={t('operator.tenant.about')}
        actions={canManage && <TreeActions tenant={tenant} parent={parent?.slug} />}
      >
        <Facts
          facts={{
            [t('plans.plan')]: t('operator.planVersion', { plan, planVersion }),
            [t('operator.trial.ends')]: tenant.trialEndsAt && <Day value={tenant.trialEndsAt} />,
            [label('members')]: format.number(found.members),
            [label('created')]: <Day value={tenant.createdAt} />,
            [t('tree.parent')]: parent && (
              <Link href={`/operator/tenants/${parent.slug}`} className="link">
                {parent.name}
              </Link>
            ),
          }}
        />
        {found.owners.length > 0 && (
          <p className="mt-4 text-muted">
            {t('operator.tenant.owners', { owners: format.list(found.owners) })}
          </p>
        )}
      </Card>
      <Card title={t('operator.tenant.usage')}>
        {usage ? (
          <UsageMeters usage={usage} plan={planOf(tenant)} />
        ) : (
          <p className="text-muted">{t('operator.tenant.noUsage')}</p>
        )}
      </Card>
      <Card title={label('placement')} actions={canManage && <DataActions slug={slug} />}>
        <div className="grid grid-cols-1 gap-5">
          <Facts
            facts={{
              [label('isolation')]: placement.isolation,
              [label('server')]: placement.shard.server,
              [label('region')]: found.region,
              [label('size')]: bytes === undefined ? undefined : formatBytes(format, bytes),
            }}
          />
          <Facts
            facts={{
              [label('shard')]: <code>{placement.shard.name}</code>,
              [label('schema')]: <code>{placement.schema}</code>,
              [label('migration')]: migration.latest && <code>{migration.latest}</code>,
              [t('operator.migrations.tried')]: migration.triedAt && (
                <Moment value={migration.triedAt} />
              ),
            }}
          />
          {move && (
            <MoveProgress
              label={t('operator.move.to', { isolation: move.toIsolation })}
              moves={[{ ...move, tenant }]}
            />
          )}
        </div>
      </Card>
      {below.length > 0 && (
        <Card title={t('operator.tenant.below')}>
          <div className="grid gap-2">
            {below.map((each) => (
              <BranchLink key={each.id} tenant={each} href={`/operator/tenants/${each.slug}`} />
            ))}
          </div>
        </Card>
      )}
      <TenantMembers slug={slug} query={query} />
      <TenantHistory slug={slug} query={query} />
      {canManage && (
        <Card
          title={t('operator.tenant.overrides')}
          description={t('operator.tenant.overridesText')}
        >
          <Form action={override} values={{ slug }} className="grid gap-4 sm:grid-cols-3">
            <SettingFields setBy="operator" tenant={tenant} />
            <Submit className="col-span-full justify-self-start">{t('ui.save')}</Submit>
          </Form>
        </Card>
      )}
      {canManage && (
        <Card
          title={t('operator.tenant.availability')}
          description={t('operator.tenant.availabilityText')}
        >
          <StatusActions tenant={tenant} below={below.length} />
        </Card>
      )}
    </>
  )
}
