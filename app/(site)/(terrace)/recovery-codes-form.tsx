'use client'

import { useTranslations } from 'next-intl'
import { type ReactNode, useState } from 'react'
import { Button } from '@/components/ui/button'
import { CopyField } from '@/components/ui/copy-field'
import { closeDialog, Dialog } from '@/components/ui/dialog'
import { Form } from '@/components/ui/form'
import type { Values } from '@/components/ui/use-action'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'

type Props = {
  action: FormAction<string>
  values?: Values
  next?: string
  title: string
  text: string
  children: ReactNode
}

/** Shows the codes that its action returns, and only then lets the page move on. */
export function RecoveryCodesForm({ next, title, text, ...form }: Props): ReactNode {
  const [codes, setCodes] = useState<string>()
  const t = useTranslations('ui')
  return (
    <>
      <Form onDone={setCodes} {...form} />
      {codes && (
        <Dialog title={title} text={text} onClose={() => location.assign(next ?? location.href)}>
          <ul className="mb-4 grid gap-1 font-mono sm:grid-cols-2">
            {codes.split(' ').map((code) => (
              <li key={code}>{code}</li>
            ))}
          </ul>
          <CopyField label={title} value={codes} />
          <div className="text-right">
            <Button onClick={closeDialog}>{t('close')}</Button>
          </div>
        </Dialog>
      )}
    </>
  )
}
