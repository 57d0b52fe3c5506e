'use client'

import { type ReactNode, useState } from 'react'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { ActionButton } from './action-button'
import type { ButtonProps } from './button'
import { CopyDialog } from './copy-dialog'
import type { Values } from './use-action'

type Props = ButtonProps & {
  action: FormAction<string>
  values: Values
  title: string
  text: string
}

/** Asks the server for something to copy, such as a link with a new token, and shows it. */
export function CopyButton({ title, text, ...button }: Props): ReactNode {
  const [value, setValue] = useState<string>()
  return (
    <>
      <ActionButton onDone={setValue} {...button} />
      {value && (
        <CopyDialog title={title} text={text} value={value} onClose={() => setValue(undefined)} />
      )}
    </>
  )
}
