import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Notice } from '@/components/ui/notice'
import { currentCaller } from '@/lib/web/current-caller'
import { requirePermission } from '@/lib/web/load'
import { Dashboard } from './dashboard'
import { FirstSteps } from './first-steps'
import { RollUpCard } from './roll-up'

export default async function DashboardPage(): Promise<ReactNode> {
  await requirePermission('workspace.read')
  const t = await getTranslations('navigation')
  return (
    <>
      <Dashboard greeting={<FirstSteps />} />
      <RollUpCard />
      {(await currentCaller()).permissions.size === 1 && <Notice>{t('noRights')}</Notice>}
    </>
  )
}
