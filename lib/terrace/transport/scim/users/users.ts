// A user is a member of one tenant. Nothing here reads or changes an account.

import { holdsAllOf } from '@/lib/terrace/identity/members/grants'
import { addListedMember, setActive } from '@/lib/terrace/identity/members/listed-members'
import { lockManagedMember } from '@/lib/terrace/identity/members/member'
import { stillOpen } from '@/lib/terrace/identity/members/seats'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import { applyChanges } from '../patch/apply-changes'
import { orRefuse, refusalOf } from '../refusal'
import type { Resource } from '../resource'
import { userType } from '../schemas'
import { type Fields, readFields } from '../values'
import { checkUserNameIsFree, editUser, findByEmail, isSame, spareEmail, store } from './edit-user'
import { endUser, findUser } from './end-user'
import { type Profile, toPatchable, toProfile, withoutDefaults } from './profile'
import { readUsers, userTable } from './read-users'

async function startingRoles(context: ControlContext): Promise<{ id: string; name: string }[]> {
  const { db, tenant } = context
  const connection = await db.ssoConnection.findUnique({
    where: { tenantId: tenant.id },
    select: { defaultRole: true },
  })
  const viewer = await db.role.findFirst({ where: { key: 'viewer', tenantId: null } })
  const role = [connection?.defaultRole, viewer].find((each) => each && holdsAllOf(context, each))
  return role ? [role] : []
}

/** SSO knows a user by their userName too, so another one could claim the role of this address's invitation. */
async function checkInvitedRole(
  context: ControlContext,
  { email, userName }: Profile,
): Promise<void> {
  const invitations = { some: { tenantId: context.tenant.id, email, ...stillOpen() } }
  const roles = userName === email ? [] : await context.db.role.findMany({ where: { invitations } })
  if (!holdsAllOf(context, ...roles)) throw refusalOf([{ code: 'role.beyondYours' }])
}

/** A deactivation has been applied before this. Leaving `active` out brings nobody back. */
async function update(
  context: ControlContext,
  id: string,
  wanted: (before: Profile) => Fields,
): Promise<void> {
  const before = await findUser(context, id)
  const fields = wanted(before)
  const after = toProfile(fields, before)
  const returns = fields.active === true && !before.isActive

  // Directories send everyone again and again, also those who outrank the key.
  const managed = await lockManagedMember(context, id)
  if (!managed.ok && !returns && isSame(before, after)) return
  orRefuse(managed)
  await editUser(context, before, after)
  if (returns) orRefuse(await setActive(context, await findUser(context, id), true))
}

export const users: Resource = {
  table: userTable,
  read: readUsers,

  async create(context, fields) {
    const profile = toProfile(fields)
    await checkUserNameIsFree(context, profile.userName)
    const known = await findByEmail(context, profile.email)
    if (known?.userName) profile.email = await spareEmail(context, profile)
    else if (known) {
      // They joined before the directory did, which looked for them by userName in vain.
      orRefuse(await lockManagedMember(context, known.publicId))
      // Stored first, because this is no rename and must not unbind their SSO subject.
      await store(context, known.id, toProfile(fields, known))
      await context.record('member.updated', { email: known.email })
      if (fields.active === false) await endUser(context, known.publicId, 'deactivated')
      await update(context, known.publicId, () => fields)
      return known.publicId
    }

    await checkInvitedRole(context, profile)
    const listed = { ...profile, isActive: fields.active !== false }
    const { id } = orRefuse(await addListedMember(context, listed, await startingRoles(context)))
    return (await store(context, id, profile)).publicId
  },

  replace: (context, id, fields) =>
    update(context, id, (before) =>
      readFields(userType.attributes, withoutDefaults(fields, before)),
    ),

  patch: (context, id, changes) =>
    update(context, id, (before) =>
      readFields(userType.attributes, applyChanges(toPatchable(before, changes), changes)),
    ),

  remove: (context, id) => endUser(context, id, 'removed'),
}
