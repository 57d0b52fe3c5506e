import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import { byId, noInput } from '@/lib/terrace/foundation/input/fields'
import type { Result } from '@/lib/terrace/foundation/results/result'
import { controlOperation } from '@/lib/terrace/kernel/operations/control-operation'
import { setActive } from './listed-members'
import { checkOwnerRemains, lockManagedMember, lockMember, type MemberRow } from './member'

/** The caller holds the members' lock. */
export async function dropMember(
  db: ControlDb,
  tenant: { id: string; name: string },
  { id, accountId }: Pick<MemberRow, 'id' | 'accountId'>,
): Promise<Result> {
  await db.member.delete({ where: { id } })
  if (accountId) await db.session.deleteMany({ where: { tenantId: tenant.id, accountId } })
  return checkOwnerRemains(db, tenant)
}

export const removeMember = controlOperation({
  permission: 'members.manage',
  input: byId,
  async run(context, { id }) {
    const member = await lockManagedMember(context, id)
    if (!member.ok) return member
    await context.record('member.removed', { email: member.value.email })
    return dropMember(context.db, context.tenant, member.value)
  },
})

export const reactivateMember = controlOperation({
  permission: 'members.manage',
  input: byId,
  async run(context, { id }) {
    const member = await lockManagedMember(context, id)
    return member.ok ? setActive(context, member.value, true) : member
  },
})

export const leaveWorkspace = controlOperation({
  permission: 'workspace.read',
  input: noInput,
  async run(context) {
    const member = await lockMember(context, context.memberId)
    if (!member.ok) return member
    await context.record('member.left', { email: member.value.email })
    return dropMember(context.db, context.tenant, member.value)
  },
})
