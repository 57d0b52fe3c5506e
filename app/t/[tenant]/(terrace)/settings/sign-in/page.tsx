import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Card } from '@/components/ui/card'
import { Choice } from '@/components/ui/choice'
import { CodeBlock } from '@/components/ui/code-block'
import { DialogForm } from '@/components/ui/dialog-form'
import { Field, FieldErrors, Select } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { SelectOptions } from '@/components/ui/select-options'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import { listGrantableRoles } from '@/lib/terrace/identity/members/grants'
import { getSignInSettings } from '@/lib/terrace/identity/sso/manage-sso'
import { currentCaller, planHas } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import { DomainList } from '../domains/domain-list'
import { NeedsFeature } from '../needs-feature'
import { disconnect, saveRules, tryOut } from './actions'
import { ConnectForms } from './connect-forms'

export const generateMetadata = pageTitle('navigation.signIn')

export default async function SignInSettingsPage(): Promise<ReactNode> {
  const all = await getTranslations()
  const t = await getTranslations('sso')
  const { connection, service } = await load(getSignInSettings)
  const { tenant } = await currentCaller()
  const result = connection?.testResult
  const roles = await load(listGrantableRoles)
  const phrase = await getPhrase()
  const isIncluded = await planHas('sso')

  return (
    <>
      <PageHeader title={all('navigation.signIn')} />
      <NeedsFeature feature="sso" />
      {isIncluded && <DomainList purpose="email" />}
      {(isIncluded || connection) && (
        <Card title={t('provider')} description={connection?.issuer ?? t('providerText')}>
          <div className="grid grid-cols-1 gap-4">
            <CodeBlock title={t('callback')}>{service.acsUrl}</CodeBlock>
            <CodeBlock title={t('entityId')}>{service.entityId}</CodeBlock>
            {connection?.isReplacement && <Notice>{t('replacement')}</Notice>}
            {result?.ok && <Notice tone="good">{t('passed', result.value)}</Notice>}
            {connection && !result?.ok && (
              <Notice tone="caution">
                {describeProblems(result?.problems ?? [], all) || t('untested')}
              </Notice>
            )}
            <div className="flex flex-wrap gap-2">
              {connection && (
                <ActionButton action={tryOut} variant="primary">
                  {t('test')}
                </ActionButton>
              )}
              {isIncluded && <ConnectForms />}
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
      )}
      <Card title={t('rules')} description={t('rulesText')}>
        <Form action={saveRules} className="grid gap-4 sm:grid-cols-2">
          <Choice
            type="checkbox"
            name="requiresSso"
            value="true"
            label={t('requiresSso')}
            defaultChecked={tenant.requiresSso}
            disabled={!connection?.isTested}
          >
            {t('requiresSsoText')}
          </Choice>
          <Choice
            type="checkbox"
            name="requiresSecondFactor"
            value="true"
            label={t('requiresSecondFactor')}
            defaultChecked={tenant.requiresSecondFactor}
          >
            {t('requiresSecondFactorText')}
          </Choice>
          <Field
            name="maxSignInHours"
            label={t('hours')}
            hint={t('hoursHint')}
            defaultValue={tenant.maxSignInHours ?? ''}
            inputMode="numeric"
            autoComplete="off"
          />
          <Select
            name="defaultRole"
            label={t('defaultRole')}
            defaultValue={connection?.defaultRole}
            disabled={!connection}
          >
            <SelectOptions
              of={[
                ['', t('noJoining')],
                ...roles.map(({ key, name }) => [key, phrase(name)] as const),
              ]}
            />
          </Select>
          <FieldErrors name="requiresSso" />
          <Submit className="col-span-full justify-self-start">{t('saveRules')}</Submit>
        </Form>
      </Card>
    </>
  )
}
