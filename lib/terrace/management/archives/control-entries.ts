import { control, type ControlDb } from '@/lib/terrace/foundation/db/control'
import { isSuspended } from '@/lib/terrace/identity/accounts/suspension'
import { stillUsable } from '@/lib/terrace/identity/members/made'
import { lockMembers, stillOpen } from '@/lib/terrace/identity/members/seats'
import { offeredPermissions } from '@/lib/terrace/kernel/access/permissions'
import { readRoles } from '@/lib/terrace/kernel/access/roles'
import type { Details } from '@/lib/terrace/kernel/webhooks/events'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import type { EntryOf, Header } from './format'
import { replaceMembers } from './replace-members'

// What the control plane holds of a tenant, on its way into an archive and out of one.

export type People = {
  roles: EntryOf<'role'>[]
  members: EntryOf<'member'>[]
  invitations: EntryOf<'invitation'>[]
  nonMembers: Header['nonMembers']
}

/** Call it under `lockMembers`, so that they are as at one moment. */
export async function readPeopleOf(db: ControlDb, { id: tenantId }: Tenant): Promise<People> {
  const roles = await readRoles(db, { tenantId })
  const members = await db.member.findMany({
    where: { tenantId },
    include: { roles: { where: { isSynced: false }, include: { role: true } } },
    orderBy: { createdAt: 'asc' },
  })
  const nonMembers = await db.nonMember.findMany({ where: { tenantId } })
  const invitations = await db.invitation.findMany({
    where: { tenantId, ...stillOpen() },
    include: { role: true },
  })
  const makerIds = [...new Set(invitations.flatMap(({ makerId }) => makerId ?? []))]
  const makers = await db.member.findMany({ where: { id: { in: makerIds } } })
  return {
    roles: roles.map(({ key, name, description, permissions }) => ({
      type: 'role',
      key,
      name,
      description,
      permissions,
    })),
    members: members.map((member) => ({
      type: 'member',
      id: member.publicId,
      email: member.email,
      name: member.name,
      isActive: member.isActive,
      hasAccount: member.accountId !== null,
      joinedAt: member.createdAt,
      roles: member.roles.map(({ role }) => role.key),
      userName: member.userName,
      externalId: member.externalId,
      attributes: member.attributes as EntryOf<'member'>['attributes'],
      ssoSubject: member.ssoSubject,
    })),
    nonMembers: nonMembers.map(({ publicId: id, name, accountId }) => ({ id, name, accountId })),
    invitations: invitations.map(({ email, name, role, invitedBy, makerId, expiresAt }) => ({
      type: 'invitation',
      email,
      name,
      invitedBy,
      maker: makers.find(({ id }) => id === makerId)?.email,
      expiresAt,
      role: role.key,
    })),
  }
}

export async function* readEventsOf(
  { id: tenantId }: Tenant,
  until: Date,
): AsyncGenerator<EntryOf<'event'>[]> {
  for (let after: string | undefined; ;) {
    const events = await control().auditEvent.findMany({
      where: { tenantId, createdAt: { lte: until } },
      orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
      omit: { tenantId: true },
      take: 1000,
      ...(after && { cursor: { id: after }, skip: 1 }),
    })
    if (events.length === 0) return
    yield events.map((event) => ({ type: 'event', ...event, details: event.details as Details }))
    after = events.at(-1)?.id
  }
}

/** Events that the tenant has already are kept once. An id can belong to only one tenant. */
export async function writeEvents(
  { id: tenantId }: Tenant,
  events: EntryOf<'event'>[],
  isCopy: boolean,
): Promise<void> {
  await control().auditEvent.createMany({
    data: events.map(({ type: _, id, ...event }) => ({
      ...event,
      id: isCopy ? undefined : id,
      tenantId,
    })),
    skipDuplicates: true,
  })
}

/** Returns the roles that the tenant can have, by key. */
async function replaceCustomRoles(
  db: ControlDb,
  tenantId: string,
  roles: People['roles'],
): Promise<Map<string, string>> {
  await db.role.deleteMany({ where: { tenantId, key: { notIn: roles.map(({ key }) => key) } } })
  for (const { key, name, description, permissions } of roles) {
    const data = {
      name,
      description,
      permissions: offeredPermissions.filter((each) => permissions.includes(each)),
    }
    await db.role.upsert({
      where: { tenantId_key: { tenantId, key } },
      create: { ...data, tenantId, key, kind: 'open' },
      update: data,
    })
  }
  const known = [
    ...(await readRoles(db, { tenantId: null })),
    ...(await readRoles(db, { tenantId })),
  ]
  return new Map(known.filter(({ kind }) => kind !== 'operator').map(({ key, id }) => [key, id]))
}

/**
 * Invitations come back with no link: an admin resends those that are still wanted. Returns the keys
 * of the roles that nobody can have here.
 */
export async function replacePeople(
  db: ControlDb,
  { id: tenantId, ancestorIds }: Tenant,
  people: People,
  { keepsGroups }: { keepsGroups: boolean },
): Promise<string[]> {
  await lockMembers(db, { id: tenantId })
  const roleIds = await replaceCustomRoles(db, tenantId, people.roles)
  await replaceMembers(db, tenantId, people, roleIds, keepsGroups)
  // Their makers may now have other roles, and those whom they let in may be gone.
  await db.joinLink.updateMany({
    where: { tenantId, ...stillUsable() },
    data: { revokedAt: new Date() },
  })
  await db.invitation.deleteMany({ where: { tenantId, status: 'pending' } })
  const email = { in: [...new Set(people.invitations.flatMap(({ maker }) => maker ?? []))] }
  const listed = await db.member.findMany({
    where: { tenantId: { in: [...ancestorIds, tenantId] }, email, isActive: true },
  })
  const makers: typeof listed = []
  for (const maker of listed) if (!(await isSuspended(db, maker))) makers.push(maker)
  await db.invitation.createMany({
    data: people.invitations.flatMap(({ type: _, role, maker, ...invitation }) => {
      const [roleId, makerId] = [roleIds.get(role), makers.find(({ email }) => email === maker)?.id]
      // If its maker has gone or is suspended it comes back expired, for an admin to resend as their own.
      const lapse = maker && !makerId && { expiresAt: new Date() }
      return roleId ? { ...invitation, ...lapse, tenantId, roleId, makerId } : []
    }),
  })
  const named = [
    ...people.members.flatMap(({ roles }) => roles),
    ...people.invitations.map(({ role }) => role),
  ]
  return [...new Set(named)].filter((key) => !roleIds.has(key))
}
