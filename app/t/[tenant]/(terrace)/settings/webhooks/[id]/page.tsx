import { Send } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ActionButton } from '@/components/ui/action-button'
import { AutoRefresh } from '@/components/ui/auto-refresh'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { Choice } from '@/components/ui/choice'
import { CodeBlock } from '@/components/ui/code-block'
import { CopyButton } from '@/components/ui/copy-button'
import { DialogForm } from '@/components/ui/dialog-form'
import { EmptyState } from '@/components/ui/empty-state'
import { Form, Submit } from '@/components/ui/form'
import { Notice } from '@/components/ui/notice'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { Table } from '@/components/ui/table'
import { Moment } from '@/components/ui/time'
import { fromNow, MINUTE } from '@/lib/terrace/foundation/core/time'
import { OVERLAP_HOURS } from '@/lib/terrace/kernel/webhooks/signatures'
import { getWebhook } from '@/lib/terrace/management/webhooks/manage-webhooks'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { readQuery } from '@/lib/terrace/transport/web/query'
import { remove, replay, rotate, sendTest, update } from '../actions'
import { WebhookFields } from '../webhook-fields'

export const generateMetadata = pageTitle('navigation.webhooks')

export default async function WebhookPage({
  params,
  searchParams,
}: PageProps<'/t/[tenant]/settings/webhooks/[id]'>): Promise<ReactNode> {
  const t = await getTranslations('webhooks')
  const query = await readQuery(searchParams)
  const webhook = await load(getWebhook, { ...query, ...(await params) })
  const { id, url, events, isEnabled, isWaiting, needsSecret, needsUrl } = webhook
  const { overlapUntil, deliveries } = webhook
  return (
    <>
      {deliveries.data.some(({ nextTryAt }) => nextTryAt && nextTryAt < fromNow(MINUTE)) && (
        <AutoRefresh seconds={1} />
      )}
      <PageHeader
        title={new URL(url).host}
        description={new URL(url).pathname}
        back={{ href: '/settings/webhooks', label: t('title') }}
      >
        <DialogForm
          action={remove}
          values={{ id }}
          destructive
          title={t('delete.title')}
          text={t('delete.text')}
          submit={t('delete.title')}
        >
          {t('delete.button')}
        </DialogForm>
        {isEnabled && (
          <ActionButton action={sendTest} values={{ id }}>
            {t('test')}
          </ActionButton>
        )}
      </PageHeader>
      {needsSecret && <Notice tone="caution">{t('setAgain.secret')}</Notice>}
      {needsUrl && <Notice tone="caution">{t('setAgain.url')}</Notice>}
      <Card flush title={t('log')}>
        {deliveries.data.length === 0 ? (
          <EmptyState
            icon={Send}
            title={t('empty.title')}
            text={t(isEnabled ? 'empty.text' : 'empty.whileOff')}
          />
        ) : (
          <Table
            rows={deliveries.data}
            columns={[
              {
                heading: t('event'),
                grow: true,
                cell: ({ event, body, outcome, attempts, deliveredAt, nextTryAt }) => (
                  <details>
                    <summary>
                      <code>{event}</code>{' '}
                      <Badge tone={deliveredAt ? 'good' : nextTryAt ? 'caution' : 'danger'}>
                        {t(deliveredAt ? 'delivered' : nextTryAt ? 'pending' : 'failed')}
                      </Badge>
                      <span className="block text-[13px] text-muted">
                        {outcome && t('outcome', { outcome, attempts })}{' '}
                        {outcome && nextTryAt && t('nextTry', { at: nextTryAt })}
                      </span>
                    </summary>
                    <CodeBlock>{JSON.stringify(JSON.parse(body), null, 2)}</CodeBlock>
                  </details>
                ),
              },
              {
                heading: t('when'),
                wideOnly: true,
                cell: ({ createdAt }) => <Moment value={createdAt} />,
              },
              {
                heading: t('replay'),
                hideHeading: true,
                end: true,
                cell: ({ id }) =>
                  isEnabled && (
                    <ActionButton action={replay} values={{ id }} small>
                      {t('replay')}
                    </ActionButton>
                  ),
              },
            ]}
          />
        )}
        <Pager page={deliveries} query={query} />
      </Card>
      <Card
        title={t('secret.title')}
        description={
          overlapUntil
            ? t('secret.overlap', { until: overlapUntil })
            : t(needsSecret ? 'setAgain.secretText' : 'secret.replaceText', {
                hours: OVERLAP_HOURS,
              })
        }
      >
        <CopyButton
          action={rotate}
          values={{ id }}
          title={t('secret.title')}
          text={t('secret.text')}
        >
          {t(needsSecret ? 'setAgain.button' : 'secret.replace')}
        </CopyButton>
      </Card>
      <Card>
        <Form action={update} values={{ id }}>
          <Choice
            type="checkbox"
            name="isEnabled"
            value="true"
            label={t('enabled')}
            defaultChecked={isEnabled || isWaiting}
          >
            {t('enabledText')}
          </Choice>
          <WebhookFields url={url} needsUrl={needsUrl} events={events} />
          <Submit className="justify-self-start">{t('save')}</Submit>
        </Form>
      </Card>
    </>
  )
}
