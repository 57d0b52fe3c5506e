'use client'

import { type ReactNode, useState } from 'react'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { CopyDialog } from './copy-dialog'
import { Form } from './form'

type Props = {
  action: FormAction<string>
  title: string
  text: string
  className?: string
  children: ReactNode
}

/** A form whose result is shown once, to be copied. */
export function SecretForm({ title, text, ...form }: Props): ReactNode {
  const [secret, setSecret] = useState<string>()
  return (
    <>
      <Form resetWhenDone onDone={setSecret} {...form} />
      {secret && (
        <CopyDialog title={title} text={text} value={secret} onClose={() => setSecret(undefined)} />
      )}
    </>
  )
}
