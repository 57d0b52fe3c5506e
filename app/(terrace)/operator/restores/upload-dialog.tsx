'use client'

import { useTranslations } from 'next-intl'
import { type ReactNode, useState } from 'react'
import { Button } from '@/components/ui/button'
import { Dialog } from '@/components/ui/dialog'
import { UploadForm } from './upload-form'

export function UploadDialog({ children }: { children: ReactNode }): ReactNode {
  const t = useTranslations('restore')
  const [isOpen, setOpen] = useState(false)
  const close = (): void => setOpen(false)
  return (
    <>
      <Button onClick={() => setOpen(true)} aria-haspopup="dialog">
        {t('button')}
      </Button>
      {isOpen && (
        <Dialog title={t('title')} text={t('text')} onClose={close}>
          <UploadForm onDone={close}>{children}</UploadForm>
        </Dialog>
      )}
    </>
  )
}
