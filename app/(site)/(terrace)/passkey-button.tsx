'use client'

import { KeyRound } from 'lucide-react'
import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { toast } from '@/components/ui/toast'
import { toFormData, useAction, type Values } from '@/components/ui/use-action'
import type { FormAction } from '@/lib/terrace/transport/web/form-state'

type Library = typeof import('@simplewebauthn/browser')
type Creation = Parameters<Library['startRegistration']>[0]['optionsJSON']
type Asking = Parameters<Library['startAuthentication']>[0]['optionsJSON']

type Props = {
  challenge: FormAction<Creation | Asking>
  answer: FormAction
  values?: Values
  children: ReactNode
}

/** Gets a challenge, has the browser answer it, and sends the answer. */
export function PasskeyButton({ challenge, answer, values, children }: Props): ReactNode {
  const t = useTranslations('ui')
  const { pending, run } = useAction(answer)

  async function respond(optionsJSON?: Creation | Asking): Promise<void> {
    if (!optionsJSON) return
    const { startRegistration, startAuthentication } = await import('@simplewebauthn/browser')
    const response = await ('user' in optionsJSON
      ? startRegistration({ optionsJSON })
      : startAuthentication({ optionsJSON }))
    run(toFormData({ ...values, answer: JSON.stringify(response) }), ({ errors = [] }) => {
      for (const { message } of errors) toast(message, 'danger')
    })
  }

  return (
    <ActionButton
      action={challenge}
      {...(pending && { busy: true })}
      onDone={(options) => void respond(options).catch(() => toast(t('noPasskey'), 'danger'))}
    >
      <KeyRound aria-hidden />
      {children}
    </ActionButton>
  )
}
