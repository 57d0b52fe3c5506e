'use client'

import { useTranslations } from 'next-intl'
import { type ReactNode, useState } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Notice } from '@/components/ui/notice'
import { answer } from './actions'

/** A script goes on to the app, because the policy's `form-action` would stop a form's redirect. */
export function AnswerButtons({ ticket }: { ticket: string }): ReactNode {
  const t = useTranslations('ui.consent')
  const [url, setUrl] = useState<string>()

  function leave(to = ''): void {
    setUrl(to)
    location.assign(to)
  }

  // This page stays when the app has a scheme of its own, and a browser may want a click for that.
  if (url) {
    return (
      <Notice>
        {t('done')}{' '}
        <a href={url} className="font-medium underline">
          {t('return')}
        </a>
      </Notice>
    )
  }
  return (
    <div className="grid grid-cols-2 gap-2">
      <ActionButton action={answer} values={{ ticket }} onDone={leave}>
        {t('deny')}
      </ActionButton>
      <ActionButton
        action={answer}
        values={{ ticket, allows: 'true' }}
        onDone={leave}
        variant="primary"
      >
        {t('allow')}
      </ActionButton>
    </div>
  )
}
