import { listMembers } from '@/lib/terrace/identity/members/list-members'
import { csvRoute } from '@/lib/terrace/transport/web/csv-route'

export const GET = csvRoute('members', listMembers, (t) => ({
  [t('fields.name')]: ({ name }) => name,
  [t('fields.email')]: ({ email }) => email,
  [t('members.role')]: ({ roleNames }) => roleNames.join(', '),
  [t('members.joined')]: ({ joinedAt }) => joinedAt,
}))
