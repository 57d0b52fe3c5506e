// A group may have thousands of members, so they are patched as a set and written as a difference.

import { id } from '@/lib/terrace/foundation/input/fields'
import { syncGroupRoles } from '@/lib/terrace/identity/members/listed-members'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import type { Condition } from '../filter/bind-filter'
import { matches } from '../filter/matches'
import type { Change } from '../patch/read-patch'
import { badRequest, orRefuse } from '../refusal'
import { type Fields, readList } from '../values'
import type { Entry } from './read-groups'

export type Difference = { added: string[]; removed: string[] }

/** Filters other than `value eq` look at every member. */
const MAX_SCANS = 20

export function idsOf(entries: Fields[] = []): string[] {
  return entries.map(({ value }) => String(value).toLowerCase())
}

export function patchMembers(before: Entry[], changes: Change[]): string[] {
  const members = new Map(before.map((entry) => [entry.value, entry]))
  let scans = 0

  function pick(where: Condition): string[] {
    if (where.op === 'eq' && where.attribute.name === 'value')
      return idsOf([where]).filter((value) => members.has(value))
    if (++scans > MAX_SCANS)
      throw badRequest('invalidFilter', `At most ${MAX_SCANS} filters may be other than value eq.`)
    return idsOf([...members.values()].filter((entry) => matches(where, entry)))
  }

  for (const { op, steps, value } of changes) {
    const [step] = steps
    if (!step) continue
    const sent = idsOf(readList(step.attribute, value))

    if (step.where) {
      const picked = pick(step.where)
      if (op === 'replace' && picked.length === 0)
        throw badRequest('noTarget', 'No member matches the filter.')
      if (op !== 'add') for (const each of picked) members.delete(each)
    } else if (op === 'replace' || (op === 'remove' && value === undefined)) {
      members.clear()
    } else if (op === 'remove') {
      // Entra names those to remove in the value.
      for (const each of sent) members.delete(each)
    }
    if (op !== 'remove') for (const each of sent) members.set(each, { value: each, type: 'User' })
  }
  return [...members.keys()]
}

export function differenceOf(before: string[], after: string[]): Difference {
  const [had, has] = [new Set(before), new Set(after)]
  return {
    added: [...has].filter((each) => !had.has(each)),
    removed: [...had].filter((each) => !has.has(each)),
  }
}

export async function storeMembers(
  context: ControlContext,
  groupId: string,
  { added, removed }: Difference,
): Promise<void> {
  const { db, tenant } = context
  const wellFormed = added.filter((each) => id.safeParse(each).success)
  const inserted = await db.$queryRaw<{ id: string }[]>`
    WITH found AS (
      SELECT tenant_id, id, public_id FROM control.members
      WHERE tenant_id = ${tenant.id}::uuid AND public_id = ANY(${wellFormed}::uuid[])),
    linked AS (
      INSERT INTO control.group_members (tenant_id, group_id, member_id)
      SELECT tenant_id, ${groupId}::uuid, id FROM found)
    SELECT public_id AS id FROM found`
  const known = new Set(inserted.map((row) => row.id))
  const unknown = added.find((each) => !known.has(each))
  if (unknown) throw badRequest('invalidValue', `members: there is no user ${unknown}.`)

  await db.$executeRaw`
    DELETE FROM control.group_members WHERE tenant_id = ${tenant.id}::uuid
      AND group_id = ${groupId}::uuid AND member_id = ANY(ARRAY(
        SELECT id FROM control.members WHERE tenant_id = ${tenant.id}::uuid AND public_id = ANY(${removed}::uuid[])))`
  orRefuse(await syncGroupRoles(context))
}
