import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { PasskeyButton } from '../passkey-button'
import { passkeyAnswer, passkeyChallenge } from './actions'

export function PasskeySignIn({ next }: { next?: string }): ReactNode {
  const t = useTranslations('signIn')
  return (
    <PasskeyButton
      challenge={passkeyChallenge}
      answer={passkeyAnswer}
      values={next ? { next } : {}}
    >
      {t('passkey')}
    </PasskeyButton>
  )
}
