import { SearchX, UsersRound } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ClientMessages } from '@/components/client-messages'
import { Card } from '@/components/ui/card'
import { EmptyState } from '@/components/ui/empty-state'
import { Pager } from '@/components/ui/pager'
import { SearchForm } from '@/components/ui/search-form'
import { listGrantableRoles } from '@/lib/terrace/identity/members/grants'
import { listMembers } from '@/lib/terrace/identity/members/list-members'
import type { Member } from '@/lib/terrace/identity/members/member'
import { activeRoles } from '@/lib/terrace/kernel/access/roles'
import { can, currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import type { Query } from '@/lib/terrace/transport/web/query'
import { type MemberRow, MemberTable } from './member-table'
import { loadInvitations } from './pending-invitations'

const TEXTS = [
  'member',
  'role',
  'joined',
  'you',
  'inactive',
  'noRole',
  'roles.of',
  'makeOwner',
] as const

export async function MemberList({ query }: { query: Query }): Promise<ReactNode> {
  const t = await getTranslations('members')
  const phrase = await getPhrase()
  const page = await load(listMembers, { cursor: query.cursor, query: query.query })
  // The search covers the pending invitations too.
  const needsSearch =
    page.nextCursor ??
    page.previousCursor ??
    query.query ??
    ((await can('members.manage')) && (await loadInvitations(undefined, undefined)).nextCursor)

  const active = (await activeRoles((await currentCaller()).tenant)).map(({ key }) => key)
  const choices = (await load(listGrantableRoles)).map(({ key, name }) => ({
    key,
    name: phrase(name),
  }))

  function toRow({ roles, roleNames, isBoundToSso: _, ...member }: Member): MemberRow {
    return {
      ...member,
      role: roles[0],
      roleNames: roleNames.map((role, index) =>
        active.includes(roles[index] ?? '') ? phrase(role) : t('notInPlan', { role: phrase(role) }),
      ),
    }
  }

  return (
    <>
      {needsSearch && <SearchForm label={t('search')} query={query.query} />}
      <Card flush>
        {page.data.length === 0 ? (
          query.query ? (
            <EmptyState icon={SearchX} title={t('noMatch.title')} text={t('noMatch.text')} />
          ) : (
            <EmptyState icon={UsersRound} title={t('none.title')} text={t('none.text')} />
          )
        ) : (
          <ClientMessages namespace={TEXTS.map((key) => `members.${key}` as const)}>
            <MemberTable members={page.data.map(toRow)} choices={choices} />
          </ClientMessages>
        )}
        <Pager page={page} query={query} />
      </Card>
    </>
  )
}
