import { Plus, SearchX, Users } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { ButtonLink, Link } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { Pager } from '@/components/ui/pager'
import { SearchForm } from '@/components/ui/search-form'
import { Table } from '@/components/ui/table'
import { listCustomers } from '@/lib/invoicing/customers'
import { can, load, pageTitle, readQuery } from '@/lib/terrace/web'

export const generateMetadata = pageTitle('navigation.customers')

export default async function CustomersPage({
  searchParams,
}: PageProps<'/t/[tenant]/customers'>): Promise<ReactNode> {
  const t = await getTranslations()
  const query = await readQuery(searchParams)
  const page = await load(listCustomers, query)
  const canWrite = await can('customers.write')

  const empty = query.query ? (
    <EmptyState
      icon={SearchX}
      title={t('customers.noMatch.title')}
      text={t('customers.noMatch.text')}
    />
  ) : (
    <EmptyState
      icon={Users}
      title={t('customers.empty.title')}
      text={t(canWrite ? 'customers.empty.text' : 'customers.empty.readOnly')}
    />
  )
  return (
    <>
      <PageHeader title={t('navigation.customers')}>
        {canWrite && (
          <ButtonLink href="/customers/new" variant="primary">
            <Plus aria-hidden />
            {t('customers.new')}
          </ButtonLink>
        )}
      </PageHeader>
      <SearchForm label={t('customers.search')} query={query.query} />
      <Card flush>
        {page.data.length === 0 ? (
          empty
        ) : (
          <Table
            rows={page.data}
            columns={[
              {
                heading: t('navigation.customers'),
                grow: true,
                cell: ({ id, name, email }) => (
                  <div className="grid gap-x-4 sm:grid-cols-2">
                    <Link href={`/customers/${id}`} className="font-medium hover:underline">
                      {name}
                    </Link>
                    <span className="text-muted">{email}</span>
                  </div>
                ),
              },
            ]}
          />
        )}
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
