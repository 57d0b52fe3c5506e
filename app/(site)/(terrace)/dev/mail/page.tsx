import { Inbox } from 'lucide-react'
import { getFormatter, getTranslations } from 'next-intl/server'
import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { AutoRefresh } from '@/components/ui/auto-refresh'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { PageHeader } from '@/components/ui/page-header'
import { formatSender } from '@/lib/terrace/kernel/mail/headers'
import { readMailbox, usesMailbox } from '@/lib/terrace/kernel/mail/mailbox'
import { currentVisitor } from '@/lib/terrace/transport/web/current-visitor'

function withLinks(text: string): ReactNode[] {
  return text.split(/^(https?:\/\/\S+)$/m).map((part, index) =>
    index % 2 === 0 ? (
      part
    ) : (
      <a key={index} href={part} className="link">
        {part}
      </a>
    ),
  )
}

export default async function MailboxPage(): Promise<ReactNode> {
  const { ip } = await currentVisitor()
  if (!usesMailbox() || !/^(127\.|::1$)/.test(ip)) notFound()
  const t = await getTranslations('mailbox')
  const format = await getFormatter()
  const mails = await readMailbox()

  return (
    <div className="mx-auto grid max-w-2xl grid-cols-1 gap-4">
      <AutoRefresh seconds={2} />
      <PageHeader title={t('title')} description={t('text')} />
      {mails.length === 0 && (
        <Card flush>
          <EmptyState icon={Inbox} title={t('empty.title')} text={t('empty.text')} />
        </Card>
      )}
      {mails.map(({ id, from, to, replyTo, subject, text, html, sentAt }) => (
        <Card
          key={id}
          title={subject}
          description={`${to} · ${format.relativeTime(sentAt, new Date())}`}
        >
          <p className="mb-3 wrap-anywhere text-muted">
            {from && `From: ${formatSender(from)}`}
            {replyTo && ` · Reply-To: ${replyTo}`}
          </p>
          <p className="wrap-anywhere whitespace-pre-line">{withLinks(text)}</p>
          <details className="mt-3">
            <summary className="text-muted">{t('html')}</summary>
            <iframe
              title={subject}
              srcDoc={html.replace('<head>', '<head><base target="_blank">')}
              sandbox="allow-popups allow-popups-to-escape-sandbox"
              loading="lazy"
              className="mt-3 h-96 w-full rounded-lg border"
            />
          </details>
        </Card>
      ))}
    </div>
  )
}
