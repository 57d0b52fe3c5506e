import { Building, ChevronRight, Plus } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { TenantStatus } from '@/components/tenant-status'
import { ActionButton } from '@/components/ui/action-button'
import { Avatar } from '@/components/ui/avatar'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { Form, Submit } from '@/components/ui/form'
import { ButtonLink } from '@/components/ui/link'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { operatorOf } from '@/lib/terrace/kernel/access/operators'
import { listWorkspaces } from '@/lib/terrace/management/tenants/list-workspaces'
import { tenantHost, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { signedInVisitor } from '@/lib/terrace/transport/web/current-visitor'
import { valueOrErrorPage } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import { readQuery } from '@/lib/terrace/transport/web/query'
import { leave, recover } from '../actions'

export const generateMetadata = pageTitle('workspaces.title')

export default async function WorkspacesPage({
  searchParams,
}: PageProps<'/workspaces'>): Promise<ReactNode> {
  const t = await getTranslations('workspaces')
  const phrase = await getPhrase()
  const { notice, ...query } = await readQuery(searchParams)
  const visitor = await signedInVisitor()
  const { email } = visitor.session.account
  const page = valueOrErrorPage(await listWorkspaces(visitor, query))

  return (
    <div className="mx-auto grid max-w-xl grid-cols-1 gap-6">
      <PageHeader title={t('title')} description={t('signedInAs', { email })}>
        {(await operatorOf(visitor.session.account)) && (
          <ButtonLink href="/operator">{t('console')}</ButtonLink>
        )}
        <ButtonLink href="/sign-up" variant="primary">
          <Plus aria-hidden />
          {t('create')}
        </ButtonLink>
      </PageHeader>
      {(notice === 'notMember' || notice === 'handOffFailed') && (
        <Notice tone="caution">{t(notice, { email })}</Notice>
      )}
      <Card flush>
        {page.data.length === 0 && (
          <EmptyState icon={Building} title={t('empty.title')} text={t('empty.text')} />
        )}
        <ul className="divide-y">
          {page.data.map((workspace) => (
            <li key={workspace.slug} className="group">
              <a
                href={tenantUrl(workspace, '/')}
                className="flex items-center gap-3 px-5 py-4 group-first:rounded-t-xl group-last:rounded-b-xl hover:bg-page"
              >
                <Avatar name={workspace.name} of="workspace" />
                <span className="min-w-0 flex-1">
                  <span className="block truncate font-medium">{workspace.name}</span>
                  <span className="block truncate text-[13px] text-muted">
                    {tenantHost(workspace)} · {workspace.roles.map(phrase).join(', ')}
                  </span>
                </span>
                <TenantStatus status={workspace.status} />
                <Badge>{workspace.plan}</Badge>
                <ChevronRight className="size-4 text-muted" aria-hidden />
              </a>
              {workspace.purgeAt && workspace.canRecover && (
                <div className="flex flex-wrap items-center justify-between gap-2 px-5 pb-4 text-muted">
                  {t('purgeAt', { date: workspace.purgeAt })}
                  <ActionButton action={recover} values={{ id: workspace.id }} small>
                    {t('recover')}
                  </ActionButton>
                </div>
              )}
            </li>
          ))}
        </ul>
        <Pager page={page} query={query} />
      </Card>
      <Form action={leave} className="text-center">
        <Submit variant="quiet">{t('signOut')}</Submit>
      </Form>
    </div>
  )
}
