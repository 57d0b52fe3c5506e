import type { Control } from '@/lib/terrace/foundation/db/control'
import { line } from '@/lib/terrace/foundation/input/fields'
import { findRole, holdsAllOf } from '@/lib/terrace/identity/members/grants'
import { syncGroupRoles } from '@/lib/terrace/identity/members/listed-members'
import { assignableRoles, OWNER } from '@/lib/terrace/kernel/access/roles'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import { applyChanges } from '../patch/apply-changes'
import type { Change } from '../patch/read-patch'
import { notFound, orRefuse, refusalOf, taken } from '../refusal'
import type { Resource } from '../resource'
import { checked, type Fields } from '../values'
import { differenceOf, idsOf, patchMembers, storeMembers } from './group-members'
import { type Entry, groupTable, readEntries, readGroups } from './read-groups'

type Group = Control.GroupGetPayload<{ include: { role: true } }>
type Wanted = { name: string; externalId: string | null; members: string[] }

const MAX_NAME = 256

function toWanted({ displayName, externalId, members }: Fields): Wanted {
  return {
    name: checked('displayName', line(MAX_NAME), displayName),
    externalId: typeof externalId === 'string' ? externalId : null,
    members: idsOf(members as Fields[] | undefined),
  }
}

async function findGroup({ db, tenant }: ControlContext, id: string): Promise<Group> {
  const where = { id, tenantId: tenant.id }
  const group = await db.group.findUnique({ where, include: { role: true } })
  if (!group) throw notFound()
  return group
}

/** In any letter case, since that is how clients look a group up. */
async function checkNameIsFree(context: ControlContext, name: string, id?: string): Promise<void> {
  const alike = await context.db.$queryRaw<{ id: string }[]>`
    SELECT id FROM control.groups
    WHERE tenant_id = ${context.tenant.id}::uuid AND lower(name) = lower(${name})`
  if (alike.some((group) => group.id !== id)) throw taken(`Another group is named ${name}.`)
}

function checkHoldsRole(context: ControlContext, { role }: Group): void {
  if (role && !holdsAllOf(context, role)) throw refusalOf([{ code: 'role.beyondYours' }])
}

/** A name alone never makes owners. */
async function roleIdFor(context: ControlContext, name: string): Promise<string | undefined> {
  const role = findRole(await assignableRoles(context.tenant, context.db), name)
  const isOwner = role?.key === OWNER.key && role.tenantId === OWNER.tenantId
  return role && !isOwner && holdsAllOf(context, role) ? role.id : undefined
}

async function update(
  context: ControlContext,
  id: string,
  wanted: (group: Group, entries: Entry[]) => Wanted,
): Promise<void> {
  const { db, tenant, record } = context
  const group = await findGroup(context, id)
  const entries = (await readEntries(db, tenant.id, [id])).get(id) ?? []
  const { name, externalId, members } = wanted(group, entries)

  const difference = differenceOf(idsOf(entries), members)
  if (difference.added.length + difference.removed.length > 0) {
    checkHoldsRole(context, group)
    await storeMembers(context, id, difference)
  } else if (name === group.name && externalId === group.externalId) {
    return
  }
  if (name !== group.name) await checkNameIsFree(context, name, id)
  await db.group.update({
    where: { id, tenantId: tenant.id },
    data: { name, externalId, updatedAt: new Date() },
  })
  await record('group.updated', { name })
}

const isToMembers = ({ steps }: Change): boolean => steps[0]?.attribute.name === 'members'

export const groups: Resource = {
  table: groupTable,
  read: readGroups,

  async create(context, fields) {
    const { db, tenant, record } = context
    const { name, externalId, members } = toWanted(fields)
    await checkNameIsFree(context, name)
    const roleId = await roleIdFor(context, name)
    const { id } = await db.group.create({
      data: { tenantId: tenant.id, name, externalId, roleId },
    })
    await storeMembers(context, id, differenceOf([], members))
    await record('group.created', { name })
    return id
  },

  replace: (context, id, fields) => update(context, id, () => toWanted(fields)),

  patch: (context, id, changes) =>
    update(context, id, ({ name, externalId }, entries) => {
      const others = changes.filter((change) => !isToMembers(change))
      return {
        ...toWanted(applyChanges({ displayName: name, externalId }, others)),
        members: patchMembers(entries, changes.filter(isToMembers)),
      }
    }),

  async remove(context, id) {
    const group = await findGroup(context, id)
    checkHoldsRole(context, group)
    await context.db.group.delete({ where: { id, tenantId: context.tenant.id } })
    await context.record('group.deleted', { name: group.name })
    orRefuse(await syncGroupRoles(context))
  },
}
