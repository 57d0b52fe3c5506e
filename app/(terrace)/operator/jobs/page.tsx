import { CircleCheck } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { AutoRefresh } from '@/components/ui/auto-refresh'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { EmptyState } from '@/components/ui/empty-state'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { Table } from '@/components/ui/table'
import { Moment } from '@/components/ui/time'
import { Titled } from '@/components/ui/titled'
import { listFailedJobs } from '@/lib/terrace/management/console/failed-jobs'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { readQuery } from '@/lib/terrace/transport/web/query'
import { discard, retry } from './actions'

export const generateMetadata = pageTitle('operator.jobs.title')

export default async function JobsPage({
  searchParams,
}: PageProps<'/operator/jobs'>): Promise<ReactNode> {
  const t = await getTranslations('operator.jobs')
  const query = await readQuery(searchParams)
  const page = await loadAsOperator(listFailedJobs, query)
  const canManage = await operatorCan('operator.manage')
  return (
    <>
      {page.data.length > 0 && <AutoRefresh seconds={3} />}
      <PageHeader title={t('title')} description={t('text')} />
      <Card flush>
        {page.data.length === 0 ? (
          <EmptyState icon={CircleCheck} title={t('empty.title')} text={t('empty.text')} />
        ) : (
          <Table
            rows={page.data}
            columns={[
              {
                heading: t('job'),
                grow: true,
                cell: ({ name, slug, error }) => (
                  <Titled title={name} badge={slug && <Badge>{slug}</Badge>}>
                    {error}
                  </Titled>
                ),
              },
              {
                heading: t('attempts'),
                end: true,
                wideOnly: true,
                cell: ({ attempts }) => attempts,
              },
              {
                heading: t('nextTry'),
                wideOnly: true,
                cell: ({ nextTry }) =>
                  nextTry ? (
                    <Moment value={nextTry} />
                  ) : (
                    <Badge tone="danger">{t('givenUp')}</Badge>
                  ),
              },
              {
                heading: t('retry'),
                hideHeading: true,
                end: true,
                cell: ({ id, name }) =>
                  canManage && (
                    <div className="flex justify-end gap-2 max-sm:flex-col">
                      <ActionButton action={retry} values={{ id }} small>
                        {t('retry')}
                      </ActionButton>
                      <DialogForm
                        action={discard}
                        values={{ id }}
                        small
                        destructive
                        title={t('discardTitle')}
                        text={t('discardText', { name })}
                        submit={t('discardTitle')}
                      >
                        {t('discard')}
                      </DialogForm>
                    </div>
                  ),
              },
            ]}
          />
        )}
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
