import { getFormatter, getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { BarChart } from '@/components/ui/bar-chart'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { Gauge } from '@/components/ui/gauge'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { Stat } from '@/components/ui/stat'
import { getOverview } from '@/lib/terrace/management/console/overview'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { openAgain, takeDown } from './actions'
import { PauseFields } from './fields'
import { MoveProgress } from './move-progress'

export const generateMetadata = pageTitle('operator.overview.title')

export default async function OverviewPage(): Promise<ReactNode> {
  const t = await getTranslations('operator')
  const format = await getFormatter()
  const overview = await loadAsOperator(getOverview)
  const { maintenance, moves, signUps } = overview
  const shares = (counts: typeof signUps): ReactNode => (
    <div className="grid gap-4">
      {counts.length === 0 && <p className="text-muted">{t('tenants.empty.title')}</p>}
      {counts.map(({ key, count }) => (
        <Gauge
          key={key}
          label={key}
          figure={format.number(count)}
          share={count / overview.tenants}
        />
      ))}
    </div>
  )

  return (
    <>
      <PageHeader title={t('overview.title')}>
        {(await operatorCan('operator.manage')) &&
          (maintenance ? (
            <ActionButton action={openAgain} variant="primary">
              {t('maintenance.end')}
            </ActionButton>
          ) : (
            <DialogForm
              action={takeDown}
              destructive
              title={t('maintenance.title')}
              text={t('maintenance.text')}
              fields={<PauseFields />}
              submit={t('maintenance.submit')}
            >
              {t('maintenance.begin')}
            </DialogForm>
          ))}
      </PageHeader>
      {overview.down.map((server) => (
        <Notice key={server} tone="danger">
          {t('overview.down', { server })}
        </Notice>
      ))}
      <div className="grid grid-cols-2 gap-4 lg:grid-cols-4">
        {(['tenants', 'accounts', 'behind', 'failedJobs'] as const).map((name) => (
          <Stat key={name} label={t(`overview.${name}`)}>
            {format.number(overview[name])}
          </Stat>
        ))}
      </div>
      {moves.length > 0 && (
        <Card title={t('overview.moves')}>
          <MoveProgress moves={moves} />
        </Card>
      )}
      <Card
        title={t('overview.signUps')}
        description={t('overview.signUpsText', { days: signUps.length })}
      >
        <BarChart
          tick={(value) => format.number(value)}
          bars={signUps.map(({ key, count }) => ({
            value: count,
            label: format.dateTime(new Date(key), { day: 'numeric', timeZone: 'UTC' }),
            name: format.dateTime(new Date(key), { dateStyle: 'medium', timeZone: 'UTC' }),
            figure: format.number(count),
          }))}
        />
      </Card>
      <div className="grid gap-4 sm:grid-cols-2">
        <Card title={t('overview.plans')}>{shares(overview.plans)}</Card>
        <Card title={t('overview.levels')}>{shares(overview.levels)}</Card>
      </div>
    </>
  )
}
