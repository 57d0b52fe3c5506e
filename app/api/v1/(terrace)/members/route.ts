import { listMembers } from '@/lib/terrace/identity/members/list-members'
import { memberSchema } from '@/lib/terrace/transport/rest/platform-schemas'
import { restRoute } from '@/lib/terrace/transport/rest/rest-route'
import { listOf } from '@/lib/terrace/transport/rest/schemas'

export const GET = restRoute(listMembers, { summary: 'List members', output: listOf(memberSchema) })
