import { z } from 'zod'
import { byId, line } from '@/lib/terrace/foundation/input/fields'
import { fail, failField, ok } from '@/lib/terrace/foundation/results/result'
import { assignableRoles, OWNER, readRoles, type Role } from '@/lib/terrace/kernel/access/roles'
import {
  type ControlContext,
  controlOperation,
} from '@/lib/terrace/kernel/operations/control-operation'
import { grantable } from './grants'
import { checkOwnerRemains, lockManagedMember, lockMember, toMember } from './member'

export async function replaceRoles(
  { db, tenant, record }: Pick<ControlContext, 'db' | 'tenant' | 'record'>,
  member: { id: string; email: string },
  roles: { id: string; name: string }[],
): Promise<void> {
  const holder = { tenantId: tenant.id, memberId: member.id }
  await db.memberRole.deleteMany({
    where: { ...holder, roleId: { notIn: roles.map(({ id }) => id) } },
  })
  await db.memberRole.createMany({
    data: roles.map(({ id }) => ({ ...holder, roleId: id })),
    skipDuplicates: true,
  })
  await record('member.rolesChanged', {
    email: member.email,
    roles: roles.map(({ name }) => name).join(', '),
  })
}

export const changeRoles = controlOperation({
  permission: 'members.manage',
  input: byId.extend({ roles: z.array(line(100)).max(100).default([]) }),
  async run(context, { id, roles: wanted }) {
    const { db, tenant } = context
    const member = await lockManagedMember(context, id)
    if (!member.ok) return member
    if (wanted.length === 0) return failField('roles', 'member.noRole')

    // A role that the plan no longer brings can be kept, but not given.
    const held = await readRoles(db, { members: { some: { tenantId: tenant.id, memberId: id } } })
    const choices = [...held, ...(await assignableRoles(tenant, db))]
    const roles = new Set<Role>()
    for (const key of wanted) {
      const role = grantable(context, choices, key, 'roles')
      if (!role.ok) return role
      roles.add(role.value)
    }

    await replaceRoles(context, member.value, [...roles])
    const owned = await checkOwnerRemains(db, tenant)
    if (!owned.ok) return owned
    const changed = { ...member.value, roles: [...roles].map((role) => ({ role })) }
    return ok(toMember(context, changed))
  },
})

/** The other member becomes an owner, and the caller an admin. */
export const transferOwnership = controlOperation({
  permission: 'members.manageOwners',
  input: byId,
  async run(context, { id }) {
    const { db, tenant, memberId, record } = context
    const to = await lockMember(context, id)
    if (!to.ok) return to
    if (id === memberId) return fail('member.isYou')
    if (!to.value.isActive) return fail('member.isInactive')

    const owner = await db.role.findFirstOrThrow({ where: OWNER })
    const admin = await db.role.findFirstOrThrow({ where: { key: 'admin', tenantId: null } })
    const tenantId = tenant.id
    const { count } = await db.memberRole.deleteMany({
      where: { tenantId, memberId: { in: memberId ? [memberId] : [] }, roleId: owner.id },
    })
    if (!memberId || count === 0) return fail('forbidden')

    await db.memberRole.createMany({
      data: [
        { tenantId, memberId: id, roleId: owner.id },
        { tenantId, memberId, roleId: admin.id },
      ],
      skipDuplicates: true,
    })
    await record('member.ownershipTransferred', { email: to.value.email })
    return ok({ name: to.value.name })
  },
})
