// A user is a member of one tenant. Nothing here reads or changes an account.

import { isDeepStrictEqual } from 'node:util'
import type { Control } from '@/lib/terrace/foundation/db/control'
import { holdsAllOf } from '@/lib/terrace/identity/members/grants'
import { addListedMember, setActive } from '@/lib/terrace/identity/members/listed-members'
import { lockManagedMember } from '@/lib/terrace/identity/members/member'
import { dropMember } from '@/lib/terrace/identity/members/remove-member'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import { applyChanges } from '../patch/apply-changes'
import { notFound, orRefuse, taken } from '../refusal'
import type { Resource } from '../resource'
import { userType } from '../schemas'
import { type Fields, readFields } from '../values'
import { type Profile, toFields, toPatchable, toProfile } from './profile'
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

async function store({ db, tenant }: ControlContext, id: string, profile: Profile): Promise<void> {
  const { email, name, externalId, attributes } = profile
  await db.member.update({
    where: { id, tenantId: tenant.id },
    data: { email, name, externalId, attributes: attributes as Control.JsonObject },
  })
}

async function update(
  context: ControlContext,
  id: string,
  wanted: (before: Profile) => Fields,
): Promise<void> {
  const { db, tenant, record } = context
  const before = await db.member.findUnique({ where: { id, tenantId: tenant.id } })
  if (!before) throw notFound()
  const after = toProfile(wanted(before), before)
  const { email, isActive } = after

  // Directories send everyone again and again, also those who outrank the key.
  const isEdited = !isDeepStrictEqual(toFields({ ...before, isActive }), toFields(after))
  if (!isEdited && isActive === before.isActive) return
  const member = orRefuse(await lockManagedMember(context, id))

  if (isEdited) {
    if (await db.member.count({ where: { tenantId: tenant.id, email, id: { not: id } } }))
      throw taken(`Another user has the userName ${email}.`)
    await store(context, id, after)
    await record('member.updated', { email })
  }
  orRefuse(await setActive(context, { ...member, email }, isActive))
}

export const users: Resource = {
  table: userTable,
  read: readUsers,

  async create(context, fields) {
    const profile = toProfile(fields)
    const { id } = orRefuse(await addListedMember(context, profile, await startingRoles(context)))
    await store(context, id, profile)
    return id
  },

  replace: (context, id, fields) => update(context, id, () => fields),

  patch: (context, id, changes) =>
    update(context, id, (before) =>
      readFields(userType.attributes, applyChanges(toPatchable(before), changes)),
    ),

  async remove(context, id) {
    const member = orRefuse(await lockManagedMember(context, id))
    await context.record('member.removed', { email: member.email })
    orRefuse(await dropMember(context.db, context.tenant, member))
  },
}
