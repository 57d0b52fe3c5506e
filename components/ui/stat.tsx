import type { ReactNode } from 'react'
import { Card } from './card'

/** One number, large. */
export function Stat({ label, children }: { label: string; children: ReactNode }): ReactNode {
  return (
    <Card>
      <dl>
        <dt className="text-muted">{label}</dt>
        <dd className="mt-1 text-2xl font-semibold tracking-tight tabular-nums">{children}</dd>
      </dl>
    </Card>
  )
}
