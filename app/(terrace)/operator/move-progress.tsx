import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { AutoRefresh } from '@/components/ui/auto-refresh'
import { Gauge } from '@/components/ui/gauge'
import { Notice } from '@/components/ui/notice'
import { type MoveStep, moveSteps } from '@/lib/terrace/management/moves/move'

type Props = {
  label: string
  move: { step: string; rowsCopied: number; rowsTotal: number; error: string | null }
}

export function MoveProgress({
  label,
  move: { step, rowsCopied, rowsTotal, error },
}: Props): ReactNode {
  const t = useTranslations('operator.move')
  if (step === 'failed' || step === 'undo') {
    return (
      <Notice tone="danger">
        {label}: {t(`steps.${step}`)} {error}
      </Notice>
    )
  }
  const done =
    (moveSteps as readonly string[]).indexOf(step) +
    (step === 'copy' ? rowsCopied / (rowsTotal || 1) : 0)
  return (
    <>
      <AutoRefresh seconds={1} />
      <Gauge
        label={label}
        figure={t(`steps.${step as MoveStep}`, { rowsCopied, rowsTotal })}
        share={done / moveSteps.length}
      />
    </>
  )
}
