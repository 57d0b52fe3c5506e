import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Panel } from '@/app/(site)/(terrace)/panel'
import { Field } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { Link } from '@/components/ui/link'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { findProvider } from '../actions'

export const generateMetadata = pageTitle('signIn.sso.title')

export default async function SsoPage(): Promise<ReactNode> {
  const t = await getTranslations('signIn.sso')
  return (
    <Panel
      title={t('title')}
      text={t('text')}
      footer={
        <Link href="/sign-in/emergency" className="link">
          {t('broken')}
        </Link>
      }
    >
      <Form action={findProvider}>
        <Field name="who" label={t('who')} autoComplete="username" autoCapitalize="none" required />
        <Submit>{t('submit')}</Submit>
      </Form>
    </Panel>
  )
}
