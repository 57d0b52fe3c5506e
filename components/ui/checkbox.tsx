'use client'

import type { ComponentProps, ReactNode } from 'react'
import { FieldErrors } from './field'
import { useField } from './form'

type Props = ComponentProps<'input'> & { name: string; label: string }

/** Sends `true` or `false`. A bare checkbox that is cleared sends nothing, and so changes nothing. */
export function Checkbox({ label, defaultChecked, ...input }: Props): ReactNode {
  const { typed } = useField(input.name)
  return (
    <div className="grid gap-1.5">
      <input type="hidden" name={input.name} value="false" />
      <label className="flex items-center gap-2 justify-self-start font-medium">
        <input
          type="checkbox"
          value="true"
          defaultChecked={typed ? typed === 'true' : defaultChecked}
          className="size-4 accent-accent"
          {...input}
        />
        {label}
      </label>
      <FieldErrors name={input.name} />
    </div>
  )
}
