'use client'

import { useFormatter, useTranslations } from 'next-intl'
import { useRouter } from 'next/navigation'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { formatBytes } from '@/components/format-bytes'
import { Button } from '@/components/ui/button'
import { closeDialog } from '@/components/ui/dialog'
import { Field } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { Gauge } from '@/components/ui/gauge'
import { toFormData } from '@/components/ui/use-action'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'
import { begin, cancel } from './actions'
import { sendParts } from './send-parts'

type Props = { onDone: () => void; children: ReactNode }

/** Closing it cancels the upload. */
export function UploadForm({ onDone, children }: Props): ReactNode {
  const t = useTranslations('restore')
  const ui = useTranslations('ui')
  const [format, router] = [useFormatter(), useRouter()]
  const [file, setFile] = useState<File>()
  const [sent, setSent] = useState<number>()
  const stop = useRef<AbortController>(null)
  useEffect(() => () => stop.current?.abort(), [])

  const upload: FormAction = async (previous, data) => {
    if (!file) return { errors: [{ message: t('noFile') }] }
    const { signal } = (stop.current = new AbortController())
    data.set('fileName', file.name)
    data.set('bytes', String(file.size))
    const begun = await begin(previous, data)
    if (!begun.done?.value) return begun

    const { id } = begun.done.value
    const refused = (status: number): string => t('refused', { status })
    const texts = { unreadable: t('unreadable'), lost: ui('notUploaded'), refused }
    const errors = await sendParts(file, begun.done.value, { signal, onSent: setSent, texts })
    if (errors) {
      setSent(undefined)
      await cancel({}, toFormData({ id })).catch(() => undefined) // Or the sweep deletes it.
      return { errors }
    }
    router.push('/operator/restores')
    router.refresh()
    return { done: {} }
  }

  return (
    <Form action={upload} onDone={onDone}>
      <fieldset disabled={sent !== undefined} className="grid min-w-0 gap-4">
        {/* With no name it stays out of the form's data. */}
        <Field
          name=""
          type="file"
          label={t('file')}
          onChange={({ target }) => setFile(target.files?.[0])}
        />
        {children}
      </fieldset>
      {file && sent !== undefined && (
        <Gauge
          label={t('steps.uploading')}
          figure={t('bytes', {
            done: formatBytes(format, sent),
            total: formatBytes(format, file.size),
          })}
          share={sent / file.size}
        />
      )}
      <div className="flex flex-wrap justify-end gap-2">
        <Button onClick={closeDialog}>{ui('cancel')}</Button>
        <Submit>{t('submit')}</Submit>
      </div>
    </Form>
  )
}
