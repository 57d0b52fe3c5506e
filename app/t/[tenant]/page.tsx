import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Notice } from '@/components/ui/notice'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { requirePermission } from '@/lib/terrace/transport/web/load'
import { Onboarding } from './(terrace)/onboarding'
import { RollUpCard } from './(terrace)/roll-up'
import { Dashboard } from './dashboard'

export default async function DashboardPage(): Promise<ReactNode> {
  await requirePermission('workspace.read')
  const t = await getTranslations('navigation')
  return (
    <>
      <Dashboard greeting={<Onboarding />} />
      <RollUpCard />
      {(await currentCaller()).permissions.size === 1 && <Notice>{t('noRights')}</Notice>}
    </>
  )
}
