import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Panel } from '@/app/(site)/(terrace)/panel'
import { buttonStyle } from '@/components/ui/button'
import { Facts } from '@/components/ui/facts'
import { Notice } from '@/components/ui/notice'
import { describeProblems } from '@/lib/terrace/foundation/results/describe-problem'
import type { Refusal } from '@/lib/terrace/identity/oauth/authorization-request'
import { isDocumentUrl } from '@/lib/terrace/identity/oauth/clients'
import { openConsent, readRefusal } from '@/lib/terrace/identity/oauth/consent'
import { describeRedirect } from '@/lib/terrace/identity/oauth/redirect-uris'
import { tenantHost } from '@/lib/terrace/tenancy/resolution/urls'
import { currentNonce } from '@/lib/terrace/transport/mcp/consent-routes'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { readQuery } from '@/lib/terrace/transport/web/query'
import { AnswerButtons } from './answer-buttons'

export const generateMetadata = pageTitle('consent.pageTitle')

async function Refused({ problems, returnTo }: Refusal): Promise<ReactNode> {
  const t = await getTranslations()
  return (
    <Panel title={t('consent.refused')} text={describeProblems(problems, t)}>
      <a
        href={returnTo ?? '/workspaces'}
        className={buttonStyle({ className: 'w-full wrap-anywhere' })}
      >
        {returnTo
          ? t('consent.returnTo', { host: describeRedirect(returnTo).host })
          : t('invitation.yourWorkspaces')}
      </a>
    </Panel>
  )
}

export default async function ConsentPage({
  searchParams,
}: PageProps<'/sign-in/consent'>): Promise<ReactNode> {
  const t = await getTranslations('consent')
  const { ticket = '', refusal } = await readQuery(searchParams)
  const opened = refusal
    ? await readRefusal(refusal)
    : await openConsent(ticket, await currentNonce())
  if (!opened.ok) return <Refused {...opened} />

  const { clientId, clientName: app, redirectUri, caller } = opened.value
  const workspace = caller.tenant.name
  const { host, isLocal } = describeRedirect(redirectUri)
  const publisher = isDocumentUrl(clientId) ? new URL(clientId).host : undefined
  return (
    <Panel
      title={t('title', { app, workspace })}
      text={t('text')}
      workspace={workspace}
      footer={t('revocable')}
    >
      <div className="grid gap-5 [&_dl]:grid-cols-1">
        <Facts
          facts={{
            [t('workspace')]: tenantHost(caller.tenant),
            [t('member')]: caller.actor.email,
            [t('publisher')]: publisher ?? t('unverified'),
            [t('redirect')]: <strong>{host}</strong>,
          }}
        />
        <Notice tone="caution">{t(isLocal ? 'localWarning' : 'warning', { host })}</Notice>
        <AnswerButtons ticket={ticket} />
      </div>
    </Panel>
  )
}
