import { clsx } from 'clsx'
import type { ReactNode } from 'react'

type Props = { label: string; figure: string; share: number; warning?: string }

/** How much of something is used. The number says it in words, so the bar is for the eye only. */
export function Gauge({ label, figure, share, warning }: Props): ReactNode {
  return (
    <div className="grid content-start gap-1.5">
      <p className="flex flex-wrap justify-between gap-x-3">
        <span className="font-medium">{label}</span>{' '}
        <span className="text-muted tabular-nums">{figure}</span>
      </p>
      <div className="h-1.5 overflow-hidden rounded-full bg-line" aria-hidden>
        <div
          style={{ width: `${Math.min(share, 1) * 100}%` }}
          className={clsx('h-full rounded-full', warning ? 'bg-caution' : 'bg-accent-ink')}
        />
      </div>
      {warning && <p className="text-[13px] text-caution">{warning}</p>}
    </div>
  )
}
