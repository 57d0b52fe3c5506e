import { Smartphone } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { EmptyState } from '@/components/ui/empty-state'
import { Field } from '@/components/ui/field'
import { Submit } from '@/components/ui/form'
import { PageHeader } from '@/components/ui/page-header'
import { SecretForm } from '@/components/ui/secret-form'
import { Table } from '@/components/ui/table'
import { Titled } from '@/components/ui/titled'
import { listApps } from '@/lib/terrace/identity/app-tokens/manage-apps'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { McpCard } from '../mcp-card'
import { connect, disconnect } from './actions'

export const generateMetadata = pageTitle('apps.title')

export default async function AppsPage(): Promise<ReactNode> {
  const t = await getTranslations('apps')
  const apps = await load(listApps)
  const url = tenantUrl((await currentCaller()).tenant, '/api/token')
  return (
    <>
      <PageHeader title={t('title')} description={t('text')} />
      <McpCard />
      <Card title={t('forApi')}>
        <SecretForm
          action={connect}
          title={t('token.title')}
          text={t('token.text', { url })}
          className="grid max-w-md gap-4"
        >
          <Field name="name" label={t('name')} autoComplete="off" required />
          <Submit className="justify-self-start">{t('connect')}</Submit>
        </SecretForm>
      </Card>
      <Card flush>
        {apps.length === 0 ? (
          <EmptyState icon={Smartphone} title={t('empty.title')} text={t('empty.text')} />
        ) : (
          <Table
            rows={apps}
            columns={[
              {
                heading: t('app'),
                grow: true,
                cell: ({ name, expiresAt, renews, isMcp }) => (
                  <Titled title={name} badge={isMcp && <Badge>MCP</Badge>}>
                    {t(renews ? 'expires' : 'endsWithSso', { expiresAt })}
                  </Titled>
                ),
              },
              {
                heading: t('disconnect'),
                hideHeading: true,
                end: true,
                cell: ({ id, name }) => (
                  <DialogForm
                    action={disconnect}
                    values={{ id }}
                    small
                    destructive
                    title={t('disconnectTitle')}
                    text={t('disconnectText', { name })}
                    submit={t('disconnectTitle')}
                  >
                    {t('disconnect')}
                  </DialogForm>
                ),
              },
            ]}
          />
        )}
      </Card>
    </>
  )
}
