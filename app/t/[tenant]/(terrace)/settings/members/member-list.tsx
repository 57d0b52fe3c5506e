import { SearchX, UsersRound } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Avatar } from '@/components/ui/avatar'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { Link } from '@/components/ui/link'
import { Pager } from '@/components/ui/pager'
import { SearchForm } from '@/components/ui/search-form'
import { Table } from '@/components/ui/table'
import { Day } from '@/components/ui/time'
import { Titled } from '@/components/ui/titled'
import { listMembers } from '@/lib/terrace/identity/members/list-members'
import { activeRoles } from '@/lib/terrace/kernel/access/roles'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import type { Query } from '@/lib/terrace/transport/web/query'

export async function MemberList({ query }: { query: Query }): Promise<ReactNode> {
  const t = await getTranslations('members')
  const phrase = await getPhrase()
  const page = await load(listMembers, { cursor: query.cursor, query: query.query })

  const active = (await activeRoles((await currentCaller()).tenant)).map(({ key }) => key)
  return (
    <>
      {(page.nextCursor ?? page.previousCursor ?? query.query) && (
        <SearchForm label={t('search')} query={query.query} />
      )}
      <Card flush>
        {page.data.length === 0 ? (
          query.query ? (
            <EmptyState icon={SearchX} title={t('noMatch.title')} text={t('noMatch.text')} />
          ) : (
            <EmptyState icon={UsersRound} title={t('none.title')} text={t('none.text')} />
          )
        ) : (
          <Table
            rows={page.data}
            columns={[
              {
                heading: t('member'),
                grow: true,
                cell: ({ id, name, email, isCaller, isActive, canManage }) => (
                  <div className="flex items-center gap-3 max-sm:*:first:hidden">
                    <Avatar name={name} of="person" />
                    <Titled
                      title={
                        canManage ? (
                          <Link href={`/settings/members/${id}`} className="link">
                            {name}
                          </Link>
                        ) : (
                          name
                        )
                      }
                      badge={
                        isCaller ? (
                          <Badge>{t('you')}</Badge>
                        ) : (
                          !isActive && <Badge tone="caution">{t('inactive')}</Badge>
                        )
                      }
                    >
                      {email}
                    </Titled>
                  </div>
                ),
              },
              {
                heading: t('role'),
                cell: ({ roles, roleNames }) =>
                  roleNames.map((role, index) => (
                    <p key={role} className="max-w-24 truncate sm:max-w-56">
                      {active.includes(roles[index] ?? '')
                        ? phrase(role)
                        : t('notInPlan', { role: phrase(role) })}
                    </p>
                  )),
              },
              {
                heading: t('joined'),
                wideOnly: true,
                cell: ({ joinedAt }) => <Day value={joinedAt} />,
              },
            ]}
          />
        )}
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
