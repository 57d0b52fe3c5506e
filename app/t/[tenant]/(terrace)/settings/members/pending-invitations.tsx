import { Mail, SearchX } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import { cache, type ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { CopyButton } from '@/components/ui/copy-button'
import { DialogForm } from '@/components/ui/dialog-form'
import { EmptyState } from '@/components/ui/empty-state'
import { Pager } from '@/components/ui/pager'
import { Titled } from '@/components/ui/titled'
import { listInvitations } from '@/lib/terrace/identity/invitations/list-invitations'
import { load } from '@/lib/terrace/transport/web/load'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import type { Query } from '@/lib/terrace/transport/web/query'
import { copyLink, resend, revoke } from './actions'

export const loadInvitations = cache((cursor?: string, query?: string) =>
  load(listInvitations, { cursor, query }),
)

export async function PendingInvitations({ query }: { query: Query }): Promise<ReactNode> {
  const t = await getTranslations('members')
  const phrase = await getPhrase()
  const page = await loadInvitations(query.invitations, query.query)
  return (
    <Card flush title={t('pending.title')}>
      {page.data.length === 0 &&
        (query.query ? (
          <EmptyState icon={SearchX} title={t('pending.noMatch')} text={t('noMatch.text')} />
        ) : (
          <EmptyState icon={Mail} title={t('pending.empty')} text={t('pending.emptyText')} />
        ))}
      <ul className="divide-y">
        {page.data.map(
          ({ id, email, roleName: role, expiresAt, isExpired, mailProblem, canManage }) => (
            <li key={id} className="flex flex-wrap items-center justify-between gap-2 px-5 py-3">
              <Titled
                title={email}
                badge={
                  isExpired ? (
                    <Badge tone="caution">{t('pending.expired')}</Badge>
                  ) : (
                    mailProblem && (
                      <Badge tone={mailProblem === 'refused' ? 'danger' : 'caution'}>
                        {t(`pending.${mailProblem}`)}
                      </Badge>
                    )
                  )
                }
              >
                {isExpired ? phrase(role) : t('pending.expires', { role: phrase(role), expiresAt })}
                {!isExpired && mailProblem && (
                  <span className="block">{t(`pending.${mailProblem}Text`)}</span>
                )}
              </Titled>
              {canManage && (
                <div className="flex flex-wrap gap-2">
                  <ActionButton action={resend} values={{ id }} small>
                    {t('resend.button')}
                  </ActionButton>
                  {!isExpired && (
                    <CopyButton
                      action={copyLink}
                      values={{ id }}
                      title={t('link.title')}
                      text={t('link.text', { email })}
                      small
                    >
                      {t('link.button')}
                    </CopyButton>
                  )}
                  <DialogForm
                    action={revoke}
                    values={{ id }}
                    small
                    destructive
                    title={t('revoke.title')}
                    text={t('revoke.text', { email })}
                    submit={t('revoke.submit')}
                  >
                    {t('revoke.button')}
                  </DialogForm>
                </div>
              )}
            </li>
          ),
        )}
      </ul>
      <Pager page={page} query={query} param="invitations" />
    </Card>
  )
}
