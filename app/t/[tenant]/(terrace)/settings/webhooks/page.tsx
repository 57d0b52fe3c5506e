import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { Submit } from '@/components/ui/form'
import { Link } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { SecretForm } from '@/components/ui/secret-form'
import { Table } from '@/components/ui/table'
import { Titled } from '@/components/ui/titled'
import { listWebhooks } from '@/lib/terrace/management/webhooks/manage-webhooks'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { create } from './actions'
import { WebhookFields } from './webhook-fields'

export const generateMetadata = pageTitle('navigation.webhooks')

export default async function WebhooksPage(): Promise<ReactNode> {
  const t = await getTranslations('webhooks')
  const webhooks = await load(listWebhooks)
  return (
    <>
      <PageHeader title={t('title')} description={t('text')} />
      {webhooks.length > 0 && (
        <Card flush>
          <Table
            rows={webhooks}
            columns={[
              {
                heading: t('url'),
                grow: true,
                cell: ({ id, url, events, isEnabled, failingSince, needsSecret, needsUrl }) => (
                  <Titled
                    title={
                      <Link href={`/settings/webhooks/${id}`} className="link">
                        {url}
                      </Link>
                    }
                    badge={
                      isEnabled ? (
                        failingSince && <Badge tone="danger">{t('failing')}</Badge>
                      ) : (
                        <Badge tone="caution">
                          {t(needsSecret || needsUrl ? 'setAgain.badge' : 'off')}
                        </Badge>
                      )
                    }
                  >
                    {t('events', { count: events.length })}
                  </Titled>
                ),
              },
            ]}
          />
        </Card>
      )}
      <Card title={t('new')}>
        <SecretForm action={create} title={t('secret.title')} text={t('secret.text')}>
          <WebhookFields />
          <Submit className="justify-self-start">{t('create')}</Submit>
        </SecretForm>
      </Card>
    </>
  )
}
