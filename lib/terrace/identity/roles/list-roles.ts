import { noInput } from '@/lib/terrace/foundation/input/fields'
import type { Page } from '@/lib/terrace/foundation/input/paging'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import { holdsAllOf } from '@/lib/terrace/identity/members/grants'
import { activeRoles, type Role } from '@/lib/terrace/kernel/access/roles'
import { controlQuery } from '@/lib/terrace/kernel/operations/control-operation'

export type ListedRole = Omit<Role, 'tenantId'> & {
  isCustom: boolean
  members: number
  canManage: boolean
}

export const listRoles = controlQuery({
  permission: 'members.read',
  input: noInput,
  async run(context): Promise<Result<Page<ListedRole>>> {
    const { db, tenant, permissions } = context
    const counts = await db.memberRole.groupBy({
      by: ['roleId'],
      where: { tenantId: tenant.id },
      _count: true,
    })
    const data = (await activeRoles(tenant)).map(({ tenantId, ...role }) => ({
      ...role,
      isCustom: tenantId !== null,
      members: counts.find(({ roleId }) => roleId === role.id)?._count ?? 0,
      canManage: tenantId !== null && permissions.has('roles.manage') && holdsAllOf(context, role),
    }))
    return ok({ data, nextCursor: null, previousCursor: null })
  },
})
