import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { renderSVG } from 'uqr'
import { Field } from '@/components/ui/field'
import { Submit } from '@/components/ui/form'
import { offerTotp } from '@/lib/terrace/identity/auth/totp'
import type { Account } from '@/lib/terrace/kernel/access/caller'
import { turnOn } from './account/actions'
import { RecoveryCodesForm } from './recovery-codes-form'

export function TotpSetUp({ account, next }: { account: Account; next?: string }): ReactNode {
  const t = useTranslations('account.totp')
  const { uri, secret, offer } = offerTotp(account)
  return (
    <RecoveryCodesForm
      action={turnOn}
      values={{ offer }}
      next={next}
      title={t('codes')}
      text={t('codesText')}
    >
      <p className="text-muted">{t('scan')}</p>
      <div
        role="img"
        aria-label={t('qr')}
        className="size-44"
        dangerouslySetInnerHTML={{ __html: renderSVG(uri, { border: 3 }) }}
      />
      <code className="wrap-anywhere select-all">{secret}</code>
      <Field
        name="code"
        label={t('code')}
        inputMode="numeric"
        autoComplete="one-time-code"
        required
      />
      <Submit>{t('turnOn')}</Submit>
    </RecoveryCodesForm>
  )
}
