import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import { ok, type Problem, problemsOf } from '@/lib/terrace/foundation/results/result'
import { guessedOwner } from '@/lib/terrace/identity/member-import/guessed-owner'
import type { ListedPerson } from '@/lib/terrace/identity/member-import/person'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { assignableRoles, type Role } from '@/lib/terrace/kernel/access/roles'
import { branchOf } from '@/lib/terrace/tenancy/tenants/tree'
import { findRole, grantable, holdsAllOf } from './grants'
import { stillValid } from './made'
import { memberFields, type MemberRow, rolesOfMember } from './member'

export type Difference = {
  kind: 'new' | 'changed' | 'returning' | 'gone' | 'unread'
  line?: number
  email: string
  name: string
  /** The role that the list gives, and those that the member has. */
  role?: Role
  before?: string
  formerName?: string
  isCaller?: boolean
  /** For someone who is gone: the member, and their keys that would stop. */
  leaving?: { id: string; keys: { isDirectory: boolean }[] }
  /** For someone who is gone: what the list says of them, if it has them at all. */
  reason?: Problem
  problem?: Problem
}

type Context = Caller & { db: ControlDb }
export type Found = Difference & { member?: MemberRow }

/** How the members differ from a list of all current staff. */
export async function differences(
  context: Context,
  people: ListedPerson[],
  fallback: string,
): Promise<Found[]> {
  const { db, tenant, memberId } = context
  const roles = await assignableRoles(tenant, db)
  const rows = await db.member.findMany({ where: { tenantId: tenant.id }, select: memberFields })
  // An export from a directory may give the login in place of the email address.
  const members = new Map([
    ...rows.map((row) => [row.userName, row] as const),
    ...rows.map((row) => [row.email, row] as const),
  ])
  const seen = new Map<string, number>()
  const reasons = new Map<string, Problem>()
  const about = (
    member: MemberRow,
  ): Pick<Found, 'member' | 'before' | 'formerName' | 'isCaller' | 'problem'> => ({
    member,
    formerName: member.name,
    isCaller: member.id === memberId,
    before: rolesOfMember(member)
      .map(({ name }) => name)
      .join(', '),
    problem: holdsAllOf(context, ...rolesOfMember(member))
      ? undefined
      : { code: 'member.outranksYou' },
  })

  const listed = people.flatMap((person): Found[] => {
    const { line, email } = person
    const member = members.get(email)
    const row = { line, email, name: person.name ?? member?.name ?? email.split('@')[0] ?? '' }
    // Such a row does not count as seen, so its member is gone unless another row is current.
    if (person.problem?.code === 'list.inactive') {
      if (!member || member.id === memberId)
        return [{ ...row, kind: 'unread', problem: person.problem }]
      reasons.set(member.id, person.problem)
      return []
    }

    const earlier = seen.get(member?.email ?? email)
    seen.set(member?.email ?? email, earlier ?? line)
    const wanted = person.role ?? (member ? undefined : fallback)
    const isHeld =
      wanted && member?.roles.some(({ role }) => role.id === findRole(roles, wanted)?.id)
    const role = wanted && !isHeld ? grantable(context, roles, wanted) : ok()
    const problem =
      person.problem ??
      (earlier
        ? ({ code: 'invitation.repeated', params: { line: earlier } } as const)
        : problemsOf(role)[0])
    if (problem || !role.ok) return [{ ...row, kind: 'unread', problem }]
    const doubt = guessedOwner(person, role.value)
    if (doubt) return [{ ...row, kind: 'unread', problem: doubt }]

    if (!member) return [{ ...row, kind: 'new', role: role.value }]
    const isSame = member.isActive && !role.value && row.name === member.name
    return isSame
      ? []
      : [
          {
            ...row,
            kind: member.isActive ? 'changed' : 'returning',
            role: role.value,
            ...about(member),
          },
        ]
  })
  const gone = rows.filter(
    ({ id, email, isActive }) => isActive && !seen.has(email) && id !== memberId,
  )
  const keys = await db.apiKey.findMany({
    where: { tenant: branchOf(tenant.id), makerId: { not: null }, ...stillValid() },
    select: { makerId: true, isDirectory: true },
  })
  return [
    ...listed,
    ...gone.map((member): Found => ({
      kind: 'gone',
      email: member.email,
      name: member.name,
      reason: reasons.get(member.id),
      leaving: { id: member.publicId, keys: keys.filter(({ makerId }) => makerId === member.id) },
      ...about(member),
    })),
  ]
}
