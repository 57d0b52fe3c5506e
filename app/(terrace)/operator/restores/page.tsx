import { ArchiveRestore } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { AutoRefresh } from '@/components/ui/auto-refresh'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { PageHeader } from '@/components/ui/page-header'
import { listRestores } from '@/lib/terrace/management/restores/list-restores'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { RestoreButton } from './restore-button'
import { RestoreCard } from './restore-card'

export const generateMetadata = pageTitle('operator.restores.title')

export default async function RestoresPage(): Promise<ReactNode> {
  const t = await getTranslations('operator.restores')
  const restores = await loadAsOperator(listRestores)
  const canManage = await operatorCan('operator.manage')
  return (
    <>
      {restores.some(({ step }) => step !== 'done' && step !== 'failed') && (
        <AutoRefresh seconds={1} />
      )}
      <PageHeader title={t('title')} description={t('text')}>
        {canManage && <RestoreButton />}
      </PageHeader>
      {restores.length === 0 && (
        <Card flush>
          <EmptyState icon={ArchiveRestore} title={t('empty.title')} text={t('empty.text')} />
        </Card>
      )}
      {restores.map((restore) => (
        <RestoreCard key={restore.id} restore={restore} canManage={canManage} />
      ))}
    </>
  )
}
