import { listRoles } from '@/lib/terrace/identity/roles/list-roles'
import { roleSchema } from '@/lib/terrace/transport/rest/platform-schemas'
import { restRoute } from '@/lib/terrace/transport/rest/rest-route'
import { listOf } from '@/lib/terrace/transport/rest/schemas'

export const GET = restRoute(listRoles, { summary: 'List the roles', output: listOf(roleSchema) })
