import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { Choice } from '@/components/ui/choice'
import { Field, FieldErrors, Select } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { Notice } from '@/components/ui/notice'
import { SelectOptions } from '@/components/ui/select-options'
import { listGrantableRoles } from '@/lib/terrace/identity/members/grants'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import { saveRules } from './actions'
import { ConfirmLimit } from './confirm-limit'
import type { Settings } from './provider-card'

export async function RulesForm({ connection }: Settings): Promise<ReactNode> {
  const t = await getTranslations('sso')
  const { tenant } = await currentCaller()
  const roles = await load(listGrantableRoles)
  const phrase = await getPhrase()
  return (
    <Card title={t('rules')} description={t('rulesText')}>
      <Form action={saveRules} className="group grid gap-4 sm:grid-cols-2">
        {connection?.wasRequired && (
          <div className="col-span-full">
            <Notice tone="caution">{t('setAgain.requiresSso')}</Notice>
          </div>
        )}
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
        {connection?.isLimited && !tenant.requiresSso && (
          <div className="col-span-full hidden group-has-[[name=requiresSso]:checked]:block">
            <ConfirmLimit>{t('limit.require')}</ConfirmLimit>
          </div>
        )}
        <Submit className="col-span-full justify-self-start">{t('saveRules')}</Submit>
      </Form>
    </Card>
  )
}
