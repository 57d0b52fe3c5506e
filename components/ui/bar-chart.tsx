import type { ReactNode } from 'react'

type Bar = {
  value: number
  /** Short, for the axis. */
  label: string
  name: string
  figure: string
}

const STEPS = 4

/** A round distance between grid lines, so that four of them reach `highest`. */
function gridStep(highest: number): number {
  const rough = Math.max(highest, STEPS) / STEPS
  const magnitude = 10 ** Math.floor(Math.log10(rough))
  return ([1, 2, 5].find((factor) => factor * magnitude >= rough) ?? 10) * magnitude
}

/** A list of numbers to a screen reader, and it needs no script. */
export function BarChart({
  bars,
  tick,
}: {
  bars: Bar[]
  tick: (value: number) => string
}): ReactNode {
  const step = gridStep(Math.max(...bars.map(({ value }) => value)))
  const lines = Array.from({ length: STEPS + 1 }, (_, index) => (STEPS - index) * step)
  return (
    <div className="mt-2 mb-6 flex h-44 gap-3 text-xs text-muted tabular-nums">
      <div className="-my-2 flex flex-col justify-between text-right whitespace-nowrap" aria-hidden>
        {lines.map((value) => (
          <span key={value}>{tick(value)}</span>
        ))}
      </div>
      <div className="relative flex-1">
        <div className="absolute inset-0 flex flex-col justify-between" aria-hidden>
          {lines.map((value) => (
            <div key={value} className="border-t" />
          ))}
        </div>
        <ol className="relative flex h-full gap-1 sm:gap-3">
          {bars.map(({ value, label, name, figure }) => (
            <li
              key={name}
              title={`${name}: ${figure}`}
              className="group relative flex min-w-0 flex-1 items-end justify-center"
            >
              <span className="sr-only">{`${name}: ${figure}`}</span>
              <div
                style={{ height: `${(value / (step * STEPS)) * 100}%` }}
                className="w-full max-w-10 rounded-t bg-brand group-hover:brightness-125"
              />
              <span
                className="absolute top-full mt-2 whitespace-nowrap max-sm:group-odd:hidden"
                aria-hidden
              >
                {label}
              </span>
            </li>
          ))}
        </ol>
      </div>
    </div>
  )
}
