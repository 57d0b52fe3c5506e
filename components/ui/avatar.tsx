import { clsx } from 'clsx'
import type { ReactNode } from 'react'

/** A workspace is a square in the accent colour, and a person a grey circle. */
export function Avatar({
  name,
  of,
  logo,
}: {
  name: string
  of: 'workspace' | 'person'
  logo?: string
}): ReactNode {
  if (logo)
    return (
      // eslint-disable-next-line @next/next/no-img-element -- It is small, and the optimiser would fetch it from another host.
      <img src={logo} alt="" className="h-7 max-w-20 min-w-7 shrink-0 rounded-lg object-contain" />
    )
  const initial = /[\p{L}\p{N}]/u.exec(name)?.[0].toUpperCase() ?? '·'
  return (
    <span
      aria-hidden
      className={clsx(
        'grid size-7 shrink-0 place-items-center text-xs font-semibold',
        of === 'workspace' ? 'rounded-lg bg-brand text-white' : 'rounded-full bg-line text-ink',
      )}
    >
      {initial}
    </span>
  )
}
