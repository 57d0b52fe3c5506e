import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { DialogForm } from '@/components/ui/dialog-form'
import { Field, TextArea } from '@/components/ui/field'
import { saveOidc, saveSaml } from './actions'

export function ConnectForms(): ReactNode {
  const t = useTranslations('sso')
  return (
    <>
      <DialogForm
        action={saveOidc}
        title={t('oidc.button')}
        text={t('oidc.text')}
        submit={t('save')}
        fields={
          <>
            <Field name="issuer" type="url" label={t('oidc.issuer')} autoComplete="off" required />
            <Field name="clientId" label={t('oidc.clientId')} autoComplete="off" required />
            <Field
              name="clientSecret"
              type="password"
              label={t('oidc.clientSecret')}
              autoComplete="new-password"
              required
            />
          </>
        }
      >
        {t('oidc.button')}
      </DialogForm>
      <DialogForm
        action={saveSaml}
        title={t('saml.button')}
        text={t('saml.text')}
        submit={t('save')}
        fields={
          <TextArea
            name="metadata"
            label={t('saml.metadata')}
            rows={8}
            spellCheck={false}
            required
          />
        }
      >
        {t('saml.button')}
      </DialogForm>
    </>
  )
}
