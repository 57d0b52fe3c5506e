'use client'

import { useTranslations } from 'next-intl'
import { type ReactNode, useState } from 'react'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { Button, type ButtonProps } from './button'
import { closeDialog, Dialog } from './dialog'
import { Form, Submit } from './form'
import type { Values } from './use-action'

type Props = Omit<ButtonProps, 'title'> & {
  action: FormAction
  values?: Values
  title: string
  /** What will happen, and what will be lost. */
  text: string
  submit: string
  destructive?: boolean
  fields?: ReactNode
}

/** A button that asks before it acts. */
export function DialogForm({
  action,
  values,
  title,
  text,
  submit,
  destructive,
  fields,
  ...button
}: Props): ReactNode {
  const t = useTranslations('ui')
  const [isOpen, setOpen] = useState(false)
  const close = (): void => setOpen(false)
  return (
    <>
      <Button onClick={() => setOpen(true)} aria-haspopup="dialog" {...button} />
      {isOpen && (
        <Dialog title={title} text={text} onClose={close}>
          <Form action={action} values={values} onDone={close}>
            {fields}
            <div className="flex flex-wrap justify-end gap-2">
              <Button onClick={closeDialog}>{t('cancel')}</Button>
              <Submit variant={destructive ? 'danger' : 'primary'}>{submit}</Submit>
            </div>
          </Form>
        </Dialog>
      )}
    </>
  )
}
