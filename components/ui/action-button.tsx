'use client'

import type { ReactNode } from 'react'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { Button, type ButtonProps } from './button'
import { toast } from './toast'
import { toFormData, useAction, type Values } from './use-action'

type Props<T> = ButtonProps & {
  action: FormAction<T>
  values?: Values
  onDone?: (value: T | undefined) => void
}

/** A form with no fields. Its errors show as toasts. */
export function ActionButton<T>({ action, values = {}, onDone, ...props }: Props<T>): ReactNode {
  const { pending, run } = useAction(action)
  function click(): void {
    if (pending) return
    run(toFormData(values), ({ errors = [], done }) => {
      for (const { message } of errors) toast(message, 'danger')
      if (done) onDone?.(done.value)
    })
  }
  return <Button busy={pending} {...props} onClick={click} />
}
