import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Card } from '@/components/ui/card'
import { Field } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { cancel, save, verify } from './actions'

export function CodeCard({ email }: { email: string }): ReactNode {
  const t = useTranslations()
  return (
    <Card title={t('replies.pending.title')} description={t('replies.pending.text', { email })}>
      <Form action={verify} className="grid max-w-md gap-4">
        <Field
          name="code"
          label={t('code.label')}
          inputMode="numeric"
          autoComplete="one-time-code"
          autoFocus
          required
        />
        <div className="flex flex-wrap gap-2">
          <Submit>{t('code.verify')}</Submit>
          <ActionButton action={save} values={{ email }}>
            {t('code.resend')}
          </ActionButton>
          <ActionButton action={cancel}>{t('ui.cancel')}</ActionButton>
        </div>
      </Form>
    </Card>
  )
}
