import type { ReactNode } from 'react'

/** Labelled values, side by side. Those that are missing are left out. */
export function Facts({ facts }: { facts: Record<string, ReactNode> }): ReactNode {
  return (
    <dl className="grid grid-cols-[repeat(auto-fit,minmax(8rem,1fr))] gap-4">
      {Object.entries(facts).map(
        ([label, value]) =>
          value != null && (
            <div key={label}>
              <dt className="text-[13px] text-muted">{label}</dt>
              <dd className="mt-0.5 wrap-anywhere">{value}</dd>
            </div>
          ),
      )}
    </dl>
  )
}
