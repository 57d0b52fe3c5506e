import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { AutoRefresh } from '@/components/ui/auto-refresh'
import { Gauge } from '@/components/ui/gauge'
import { Notice } from '@/components/ui/notice'
import { isInterrupted } from '@/lib/terrace/management/moves/move'
import {
  describeMove,
  type MoveProgress as Progress,
  shareDone,
} from '@/lib/terrace/management/moves/move-progress'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { cancel } from './actions'

export type TenantMove = Progress & { tenantId: string; tenant: { slug: string; name: string } }

type Props = {
  moves: TenantMove[]
  /** In place of each tenant's name. */
  label?: string
}

async function Row({ move, label }: { move: TenantMove; label: string }): Promise<ReactNode> {
  const t = await getTranslations()
  const { step, isCancelled, tenant } = move
  const text = describeMove({ ...move, isInterrupted: await isInterrupted(move) }, t)
  if (isCancelled || step === 'failed' || step === 'undo') {
    return (
      <Notice tone={isCancelled ? 'neutral' : 'danger'}>
        <span className="font-medium">{label}:</span> {text}
      </Notice>
    )
  }
  return (
    <div className="flex items-center gap-4">
      <div className="min-w-0 grow">
        <Gauge label={label} figure={text} share={shareDone(move)} />
      </div>
      {step !== 'clear' && (await operatorCan('operator.manage')) && (
        <ActionButton
          action={cancel}
          values={{ slug: tenant.slug }}
          small
          aria-label={t('operator.move.cancelOf', { name: tenant.name })}
        >
          {t('operator.move.cancel')}
        </ActionButton>
      )}
    </div>
  )
}

/** How far each move is, kept up to date while any of them runs. */
export function MoveProgress({ moves, label }: Props): ReactNode {
  return (
    <div className="grid grid-cols-1 gap-4">
      {moves.some(({ step }) => step !== 'failed') && <AutoRefresh seconds={1} />}
      {moves.map((move) => (
        <Row key={move.tenant.slug} move={move} label={label ?? move.tenant.name} />
      ))}
    </div>
  )
}
