import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { Facts } from '@/components/ui/facts'
import { Field } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { senderFor } from '@/lib/terrace/kernel/mail/headers'
import { getReplyAddress } from '@/lib/terrace/management/reply-address/manage-reply-address'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { remove, save } from './actions'
import { CodeCard } from './code-card'

export const generateMetadata = pageTitle('navigation.replies')

export default async function RepliesPage(): Promise<ReactNode> {
  const { email, isInherited, pendingEmail, restoredEmail, callersEmail } =
    await load(getReplyAddress)
  const t = await getTranslations()
  const { name, address } = senderFor((await currentCaller()).tenant)
  const shown = email && isInherited ? t('replies.inherited', { email }) : email
  return (
    <>
      <PageHeader title={t('navigation.replies')} />
      <Card title={t('replies.title')} description={t('replies.text')}>
        <div className="grid grid-cols-1 gap-4">
          <Facts facts={{ [t('replies.from')]: `${name} <${address}>` }} />
          <Facts facts={{ [t('replies.replyTo')]: shown ?? address }} />
          {!email && <Notice tone="caution">{t('replies.missing')}</Notice>}
          {restoredEmail && (
            <Notice tone="caution">{t('replies.proveAgain', { email: restoredEmail })}</Notice>
          )}
          {email && !isInherited && (
            <div>
              <DialogForm
                action={remove}
                destructive
                title={t('replies.remove.title')}
                text={t('replies.remove.text', { email })}
                submit={t('replies.remove.title')}
              >
                {t('replies.remove.button')}
              </DialogForm>
            </div>
          )}
        </div>
      </Card>
      {pendingEmail ? (
        <CodeCard key={pendingEmail} email={pendingEmail} />
      ) : (
        <Card title={t(email ? 'replies.change' : 'replies.set')}>
          <Form key={email} action={save} className="grid max-w-md gap-4">
            <Field
              name="email"
              type="email"
              label={t('replies.address')}
              hint={
                callersEmail ? t('replies.hintOwn', { email: callersEmail }) : t('replies.hint')
              }
              defaultValue={restoredEmail ?? (email ? undefined : callersEmail)}
              required
            />
            <Submit className="justify-self-start">{t('ui.save')}</Submit>
          </Form>
        </Card>
      )}
    </>
  )
}
