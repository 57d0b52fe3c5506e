import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { Submit } from '@/components/ui/form'
import { Day } from '@/components/ui/time'
import { Titled } from '@/components/ui/titled'
import type { Security } from '@/lib/terrace/identity/account-settings/security'
import { EmailField, NewPasswordField } from '../fields'
import { PasskeyButton } from '../passkey-button'
import { RecoveryCodesForm } from '../recovery-codes-form'
import { TotpSetUp } from '../totp-set-up'
import {
  askNewEmail,
  dropPasskey,
  endDevice,
  passkeyAnswer,
  passkeyChallenge,
  renewCodes,
  savePassword,
  turnOff,
} from './actions'
import { LinkedProviders } from './linked-providers'

function Row({ children }: { children: ReactNode }): ReactNode {
  return <div className="flex items-center justify-between gap-3">{children}</div>
}

export function Credentials({ security }: { security: Security }): ReactNode {
  const t = useTranslations()
  return (
    <Card title={t('account.credentials')}>
      <div className="grid gap-4">
        <div className="flex flex-wrap gap-2">
          <DialogForm
            action={savePassword}
            title={t('account.changePassword')}
            text={t('account.passwordText')}
            fields={<NewPasswordField />}
            submit={t('ui.save')}
          >
            {t('account.changePassword')}
          </DialogForm>
          <DialogForm
            action={askNewEmail}
            title={t('account.changeAddress')}
            text={t('account.addressText')}
            fields={<EmailField />}
            submit={t('signIn.sendCode')}
          >
            {t('account.changeAddress')}
          </DialogForm>
        </div>
        <LinkedProviders linked={security.providers} />
      </div>
    </Card>
  )
}

export function SecondFactors({ security }: { security: Security }): ReactNode {
  const t = useTranslations('account')
  return (
    <>
      <Card title={t('passkeys.title')} description={t('passkeys.text')}>
        <div className="grid gap-4">
          {security.passkeys.map(({ id, name, createdAt }) => (
            <Row key={id}>
              <Titled title={name}>
                <Day value={createdAt} />
              </Titled>
              <ActionButton action={dropPasskey} values={{ id }} small>
                {t('passkeys.remove')}
              </ActionButton>
            </Row>
          ))}
          <div>
            <PasskeyButton challenge={passkeyChallenge} answer={passkeyAnswer}>
              {t('passkeys.add')}
            </PasskeyButton>
          </div>
        </div>
      </Card>
      <Card
        title={t('totp.title')}
        description={
          security.hasTotp ? t('totp.isOn', { count: security.recoveryCodes }) : t('totp.text')
        }
      >
        {security.hasTotp ? (
          <div className="flex flex-wrap gap-2">
            <RecoveryCodesForm
              action={renewCodes}
              title={t('totp.codes')}
              text={t('totp.codesText')}
            >
              <Submit variant="secondary">{t('totp.renew')}</Submit>
            </RecoveryCodesForm>
            <DialogForm
              action={turnOff}
              destructive
              title={t('totp.turnOff')}
              text={t('totp.turnOffText')}
              submit={t('totp.turnOff')}
            >
              {t('totp.turnOff')}
            </DialogForm>
          </div>
        ) : (
          <details>
            <summary className="mb-3 link">{t('totp.setUp')}</summary>
            <TotpSetUp />
          </details>
        )}
      </Card>
    </>
  )
}

export function Devices({ devices }: Pick<Security, 'devices'>): ReactNode {
  const t = useTranslations('account.devices')
  return (
    <Card
      title={t('title')}
      actions={
        devices.length > 1 && (
          <ActionButton action={endDevice} small>
            {t('endOthers')}
          </ActionButton>
        )
      }
    >
      <div className="grid gap-4">
        {devices.map(({ id, name, ip, createdAt, isThisOne }) => (
          <Row key={id}>
            <Titled title={name} badge={isThisOne && <Badge>{t('thisOne')}</Badge>}>
              {ip} · <Day value={createdAt} />
            </Titled>
            {!isThisOne && (
              <ActionButton action={endDevice} values={{ id }} small>
                {t('end')}
              </ActionButton>
            )}
          </Row>
        ))}
      </div>
    </Card>
  )
}
