'use client'

import { type ComponentProps, type ReactNode, useId } from 'react'
import { useField } from './form'

type Props = ComponentProps<'input'> & { type: 'radio' | 'checkbox'; name: string; label: string }

/** A radio button or checkbox as a card. Its children describe it. */
export function Choice({ label, children, defaultChecked, ...input }: Props): ReactNode {
  const id = useId()
  const { typed } = useField(input.name)
  return (
    <div className="relative grid grid-cols-[auto_1fr] content-start items-center gap-x-2 rounded-lg border border-edge p-3 has-checked:border-accent-ink has-checked:bg-accent-ink/5 has-disabled:border-line has-disabled:text-muted">
      <input
        id={id}
        aria-describedby={`${id}-text`}
        defaultChecked={typed ? typed === input.value : defaultChecked}
        className="peer relative z-10 size-4 accent-accent"
        {...input}
      />
      <label
        htmlFor={id}
        className="min-w-0 cursor-pointer font-medium peer-disabled:cursor-default after:absolute after:inset-0"
      >
        {label}
      </label>
      <p id={`${id}-text`} className="col-start-2 min-w-0 text-[13px] text-muted">
        {children}
      </p>
    </div>
  )
}
