import { SearchX } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { ExportLink } from '@/components/ui/export-link'
import { Filter } from '@/components/ui/filter'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { SearchForm } from '@/components/ui/search-form'
import { Table } from '@/components/ui/table'
import { Moment } from '@/components/ui/time'
import { Titled } from '@/components/ui/titled'
import { describeEntry } from '@/lib/terrace/management/audit-log/describe-entry'
import { auditSubjects, readAuditLog } from '@/lib/terrace/management/audit-log/read-audit-log'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import { readQuery } from '@/lib/terrace/transport/web/query'

export const generateMetadata = pageTitle('navigation.audit')

export default async function AuditPage({
  searchParams,
}: PageProps<'/t/[tenant]/settings/audit'>): Promise<ReactNode> {
  const t = await getTranslations()
  const phrase = await getPhrase()
  const query = await readQuery(searchParams)
  const page = await load(readAuditLog, query)

  return (
    <>
      <PageHeader title={t('navigation.audit')}>
        <ExportLink href="/settings/audit/export" query={query} />
      </PageHeader>
      <SearchForm label={t('auditLog.search')} query={query.query}>
        <Filter
          name="subject"
          label={t('auditLog.subject')}
          any={t('auditLog.anySubject')}
          value={query.subject}
          options={auditSubjects.map((subject) => [subject, t(`auditLog.subjects.${subject}`)])}
        />
        <div className="grid grid-cols-2 gap-2 max-sm:w-full sm:flex">
          {(['from', 'to'] as const).map((name) => (
            <label key={name} className="grid items-center gap-x-2 gap-y-1 text-muted sm:flex">
              {t(`auditLog.days.${name}`)}
              <input
                type="date"
                name={name}
                min="2000-01-01"
                max="2999-12-31"
                defaultValue={query[name]}
                className="control text-ink sm:w-auto"
              />
            </label>
          ))}
        </div>
      </SearchForm>

      <Card flush>
        {page.data.length === 0 ? (
          <EmptyState
            icon={SearchX}
            title={t('auditLog.empty.title')}
            text={t('auditLog.empty.text')}
          />
        ) : (
          <Table
            rows={page.data}
            columns={[
              {
                heading: t('auditLog.what'),
                grow: true,
                cell: (entry) => (
                  <Titled title={describeEntry(entry, t, phrase)}>
                    {t('auditLog.actor', { kind: entry.actorKind, name: entry.actorName })}
                    {entry.actorEmail &&
                      entry.actorEmail !== entry.actorName &&
                      ` · ${entry.actorEmail}`}
                    {entry.details.actorVia &&
                      ` · ${t('auditLog.via', { app: String(entry.details.actorVia) })}`}
                  </Titled>
                ),
              },
              {
                heading: t('auditLog.from'),
                wideOnly: true,
                cell: ({ address }) => <span className="text-muted">{address}</span>,
              },
              {
                heading: t('auditLog.time'),
                end: true,
                cell: ({ createdAt }) => <Moment value={createdAt} />,
              },
            ]}
          />
        )}
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
