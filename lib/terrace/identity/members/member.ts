import type { Control, ControlDb } from '@/lib/terrace/foundation/db/control'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { isRank, OWNER } from '@/lib/terrace/kernel/access/roles'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import { holdsAllOf } from './grants'
import { lockAsCaller } from './lock-as-caller'

export const memberFields = {
  id: true,
  publicId: true,
  email: true,
  name: true,
  accountId: true,
  isActive: true,
  userName: true,
  ssoSubject: true,
  createdAt: true,
  roles: { select: { role: true } },
} satisfies Control.MemberSelect

export type MemberRow = Control.MemberGetPayload<{ select: typeof memberFields }>

export type Member = {
  id: string
  email: string
  name: string
  /** Their keys, the main one first. */
  roles: string[]
  roleNames: string[]
  joinedAt: Date
  isActive: boolean
  isBoundToSso: boolean
  isCaller: boolean
  canManage: boolean
}

/** The main role comes first: their highest rank or, with none, their most powerful role. */
export function rolesOfMember({ roles }: MemberRow): MemberRow['roles'][number]['role'][] {
  return roles
    .map(({ role }) => role)
    .sort(
      (a, b) =>
        Number(isRank(b)) - Number(isRank(a)) || b.permissions.length - a.permissions.length,
    )
}

export function toMember(caller: Caller, row: MemberRow): Member {
  const roles = rolesOfMember(row)
  return {
    id: row.publicId,
    email: row.email,
    name: row.name,
    roles: roles.map(({ key }) => key),
    roleNames: roles.map(({ name }) => name),
    joinedAt: row.createdAt,
    isActive: row.isActive,
    isBoundToSso: row.ssoSubject !== null,
    isCaller: row.id === caller.memberId,
    canManage: caller.permissions.has('members.manage') && holdsAllOf(caller, ...roles),
  }
}

/** Undefined unless the caller is a member of this very tenant. */
export const ownPublicId = ({ memberId, actor }: Caller): string | undefined =>
  memberId && actor.memberId

/** Matches the member with the id that outsiders know. */
export function withPublicId(
  { id: tenantId }: { id: string },
  publicId: string,
): Control.MemberWhereUniqueInput {
  return { tenantId_publicId: { tenantId, publicId } }
}

/** The member with this public id, who stays as they are until the operation ends. */
export async function lockMember(
  context: ControlContext,
  id: string | undefined,
): Promise<Result<MemberRow>> {
  const { db, tenant } = context
  const locked = await lockAsCaller(context)
  if (!locked.ok) return locked
  const member =
    id && (await db.member.findUnique({ where: withPublicId(tenant, id), select: memberFields }))
  return member ? ok(member) : fail('notFound')
}

/** The same, if they hold nothing that the caller lacks. */
export async function lockManagedMember(
  context: ControlContext,
  id: string,
): Promise<Result<MemberRow>> {
  const member = await lockMember(context, id)
  if (!member.ok || holdsAllOf(context, ...rolesOfMember(member.value))) return member
  return fail('member.outranksYou', { email: member.value.email })
}

/** Asked after a change, under the members' lock, so that two owners cannot both slip out. */
export async function checkOwnerRemains(
  db: ControlDb,
  tenant: { id: string; name: string },
): Promise<Result> {
  const owners = await db.memberRole.count({
    where: { tenantId: tenant.id, role: OWNER, member: { isActive: true } },
  })
  // A sub-tenant has its root's owners.
  const needsOne = { id: tenant.id, parentId: null, status: { not: 'deleted' } } as const
  return owners > 0 || (await db.tenant.count({ where: needsOne })) === 0
    ? ok()
    : fail('member.lastOwner', { workspace: tenant.name })
}
