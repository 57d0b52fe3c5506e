import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Card } from '@/components/ui/card'
import { CodeBlock } from '@/components/ui/code-block'
import { DialogForm } from '@/components/ui/dialog-form'
import { Notice } from '@/components/ui/notice'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import type { getSignInSettings } from '@/lib/terrace/identity/sso/sign-in-settings'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { disconnect, tryOut } from './actions'
import { ConnectForms } from './connect-forms'
import { SamlFacts } from './saml-facts'

export type Settings = Extract<Awaited<ReturnType<typeof getSignInSettings>>, { ok: true }>['value']

export function ProviderCard({
  connection,
  service,
  wouldLimit,
  isIncluded,
}: Settings & { isIncluded: boolean }): ReactNode {
  const all = useTranslations()
  const t = useTranslations('sso')
  const result = connection?.testResult
  const canTest = connection && !connection.toSetAgain.includes('clientSecret')
  return (
    <Card
      title={t('provider')}
      description={
        connection
          ? t(`${connection.protocol}.connected`, { issuer: connection.issuer })
          : t('providerText')
      }
      className="wrap-anywhere"
    >
      <div className="grid grid-cols-1 gap-4">
        <CodeBlock title={t('callback')}>{service.acsUrl}</CodeBlock>
        <CodeBlock title={t('entityId')}>{service.entityId}</CodeBlock>
        {!connection?.saved.oidc && (
          <a
            href={new URL('certificate', service.entityId).href}
            className="justify-self-start link"
          >
            {t('saml.certificate')}
          </a>
        )}
        {connection?.saml && <SamlFacts {...connection.saml} />}
        {connection?.isLimited && (
          <Notice tone="caution">
            {t('limit.inForce')}{' '}
            <a href={rootUrl('/sign-in/emergency')} className="underline">
              {t('limit.emergency')}
            </a>
          </Notice>
        )}
        {connection?.willBeLimited && !connection.isLimited && (
          <Notice tone="caution">{t('limit.afterTest')}</Notice>
        )}
        {connection?.toSetAgain.map((part) => (
          <Notice key={part} tone="caution">
            {t(`setAgain.${part}`)}
          </Notice>
        ))}
        {result?.ok && <Notice tone="good">{t('passed', result.value)}</Notice>}
        {canTest && !result?.ok && (
          <Notice tone="caution">
            {describeProblems(result?.problems ?? [], all) || t('untested')}
            {connection.isReplacement && ` ${t('replacement')}`}
          </Notice>
        )}
        <div className="flex flex-wrap gap-2">
          {canTest && (
            <ActionButton action={tryOut} variant="primary">
              {t('test')}
            </ActionButton>
          )}
          {isIncluded && <ConnectForms {...connection?.saved} wouldLimit={wouldLimit} />}
          {connection && (
            <DialogForm
              action={disconnect}
              destructive
              title={t('disconnect')}
              text={t('disconnectText')}
              submit={t('disconnect')}
            >
              {t('disconnect')}
            </DialogForm>
          )}
        </div>
      </div>
    </Card>
  )
}
