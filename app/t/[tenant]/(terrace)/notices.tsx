import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Notice } from '@/components/ui/notice'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { leaveSupport } from './actions'
import { PlanBanner } from './plan-banner'

function SupportBanner({ support }: { support: NonNullable<Caller['support']> }): ReactNode {
  const t = useTranslations('operator.support')
  const { reason, expiresAt, canWrite, downtime } = support
  return (
    <Notice tone="caution">
      {downtime && <p className="font-medium">{t('closed', { downtime })}</p>}
      <div className="flex flex-wrap items-center justify-between gap-2">
        {t('banner', { reason, expiresAt, access: canWrite ? 'write' : 'read' })}
        <ActionButton action={leaveSupport} small className="text-ink">
          {t('end')}
        </ActionButton>
      </div>
    </Notice>
  )
}

/** What concerns the whole workspace, above every page. */
export async function Notices(): Promise<ReactNode> {
  const caller = await currentCaller()
  return caller.support ? (
    <SupportBanner support={caller.support} />
  ) : (
    <PlanBanner caller={caller} />
  )
}
