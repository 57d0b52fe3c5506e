import { fail, failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import { addMember } from './add-member'
import { checkOwnerRemains, type MemberRow } from './member'
import { countSeats, stillOpen } from './seats'

// Changes that a tenant's provider, directory or staff list makes. None of them touches an account.
// The caller holds the members' lock.

type Context = Pick<ControlContext, 'db' | 'tenant' | 'record'>

async function checkSeats({ db, tenant }: Context): Promise<Result> {
  const { members, invited, limit } = await countSeats(db, tenant)
  return members + invited > limit ? fail('plan.noSeatLeft', { limit }) : ok()
}

/** A pending invitation for the email address is taken as accepted: its seat and its role go to the member. */
export async function addListedMember(
  context: Context,
  { email, name, isActive = true }: { email: string; name: string; isActive?: boolean },
  roles: { id: string; name: string }[],
): Promise<Result<{ id: string }>> {
  const { db, tenant, record } = context
  const tenantId = tenant.id
  if (await db.member.count({ where: { tenantId, email } }))
    return failField('email', 'invitation.alreadyMember', { email })

  const invited = await db.invitation.updateManyAndReturn({
    where: { tenantId, email, ...stillOpen() },
    data: { status: 'accepted' },
    include: { role: true },
  })
  const given = invited.length > 0 ? invited.map(({ role }) => role) : roles
  const { id } = await addMember(db, tenant, { id: null, email, name }, given)
  if (!isActive) await db.member.update({ where: { id }, data: { isActive } })
  await record('member.added', { email, roles: given.map(({ name }) => name).join(', ') })

  const seated = isActive ? await checkSeats(context) : ok()
  return seated.ok ? ok({ id }) : seated
}

/** Deactivating ends their access at once, and keeps their roles for a return. */
export async function setActive(
  context: Context,
  member: Pick<MemberRow, 'id' | 'email' | 'isActive' | 'accountId'>,
  isActive: boolean,
): Promise<Result> {
  const { db, tenant, record } = context
  const { id, email, accountId } = member
  if (member.isActive === isActive) return ok()
  await db.member.update({ where: { id }, data: { isActive } })
  await record(isActive ? 'member.reactivated' : 'member.deactivated', { email })
  if (isActive) return checkSeats(context)

  await db.session.deleteMany({
    where: { tenantId: tenant.id, OR: [{ memberId: id }, ...(accountId ? [{ accountId }] : [])] },
  })
  return checkOwnerRemains(db, tenant)
}

/** After a change to groups: members gain their groups' roles, and lose those of groups that they left. */
export async function syncGroupRoles({ db, tenant }: Context): Promise<Result> {
  await db.$executeRaw`
    WITH due AS (
      SELECT DISTINCT m.tenant_id, member_id, role_id FROM control.group_members m JOIN control.groups g ON g.id = group_id
      WHERE m.tenant_id = ${tenant.id}::uuid AND role_id IS NOT NULL),
    lost AS (
      DELETE FROM control.member_roles r WHERE tenant_id = ${tenant.id}::uuid AND is_synced
        AND NOT EXISTS (SELECT FROM due WHERE member_id = r.member_id AND role_id = r.role_id))
    INSERT INTO control.member_roles (tenant_id, member_id, role_id, is_synced) SELECT *, true FROM due
    ON CONFLICT DO NOTHING`
  return checkOwnerRemains(db, tenant)
}
