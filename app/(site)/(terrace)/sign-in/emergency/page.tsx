import { getTranslations } from 'next-intl/server'
import { redirect } from 'next/navigation'
import type { ReactNode } from 'react'
import { Panel } from '@/app/(site)/(terrace)/panel'
import { SlugField } from '@/components/slug-field'
import { Field } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { isFresh } from '@/lib/terrace/identity/sessions/sessions'
import { signedInVisitor } from '@/lib/terrace/transport/web/current-visitor'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { breakGlass } from '../actions'

export const generateMetadata = pageTitle('signIn.emergency.title')

export default async function EmergencyPage(): Promise<ReactNode> {
  const t = await getTranslations()
  if (!isFresh((await signedInVisitor()).session))
    redirect('/sign-in?again=1&next=/sign-in/emergency')
  return (
    <Panel title={t('signIn.emergency.title')} text={t('signIn.emergency.text')}>
      <Form action={breakGlass}>
        <SlugField />
        <Field name="reason" label={t('operator.support.reason')} autoComplete="off" required />
        <Submit>{t('signIn.emergency.submit')}</Submit>
      </Form>
    </Panel>
  )
}
