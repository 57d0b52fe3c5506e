import { getTranslations } from 'next-intl/server'
import { redirect } from 'next/navigation'
import type { ReactNode } from 'react'
import { ClientMessages } from '@/components/client-messages'
import { Form } from '@/components/ui/form'
import { currentAttempt } from '@/lib/terrace/identity/auth/attempts'
import { currentVisitor } from '@/lib/terrace/transport/web/current-visitor'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { Panel } from '../../panel'
import { finish } from '../actions'
import { Progress } from './progress'

export const generateMetadata = pageTitle('signUp.setup.title')

export default async function SetUpPage(): Promise<ReactNode> {
  const t = await getTranslations('signUp.setup')
  const visitor = await currentVisitor()
  const attempt = await currentAttempt(visitor)
  if (attempt?.purpose !== 'signUp' && attempt?.purpose !== 'signedUp') {
    redirect(visitor.session ? '/workspaces' : '/sign-up')
  }
  if (!attempt.provenAt) redirect('/sign-up/verify')

  return (
    <Panel title={t('title')} text={t('text')}>
      <Form action={finish}>
        <ClientMessages namespace="signUp">
          <Progress slug={attempt.details.slug} />
        </ClientMessages>
      </Form>
    </Panel>
  )
}
