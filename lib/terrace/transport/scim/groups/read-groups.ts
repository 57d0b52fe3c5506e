import { control, type ControlDb } from '@/lib/terrace/foundation/db/control'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { named } from '../filter/to-sql'
import type { Table } from '../find-page'
import { scimUrl, toResource } from '../resource'
import { groupType } from '../schemas'
import { isSelected, type Selection } from '../selection'
import type { Fields } from '../values'

export const groupTable: Table = {
  type: groupType,
  name: 'groups',
  id: 'id',
  places: named({
    members: {
      value: 'm.id',
      rows: `control.group_members link JOIN control.members m ON m.id = link.member_id
        WHERE link.tenant_id = r.tenant_id AND link.group_id = r.id`,
      parts: named({
        value: { value: 'm.public_id', holds: 'uuid' },
        display: { value: 'm.name' },
        type: { value: `'User'` },
      }),
    },
  }),
}

export type Entry = { value: string; display?: string; type?: 'User' }

/** By group. In SQL, because Prisma would send thousands of ids back to get the names. */
export async function readEntries(
  db: ControlDb,
  tenantId: string,
  groupIds: string[],
): Promise<Map<string, Entry[]>> {
  const rows = await db.$queryRaw<{ id: string; entries: Entry[] }[]>`
    SELECT group_id AS id,
      json_agg(json_build_object('value', m.public_id, 'display', m.name, 'type', 'User') ORDER BY m.id) AS entries
    FROM control.group_members link JOIN control.members m ON m.id = link.member_id
    WHERE link.tenant_id = ${tenantId}::uuid AND group_id = ANY(${groupIds}::uuid[]) GROUP BY group_id`
  return new Map(rows.map(({ id, entries }) => [id, entries]))
}

export async function readGroups(
  { tenant }: Caller,
  ids: string[],
  selection: Selection,
): Promise<Fields[]> {
  const groups = await control().group.findMany({
    where: { tenantId: tenant.id, id: { in: ids } },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  })
  const entries = isSelected(selection, 'members')
    ? await readEntries(control(), tenant.id, ids)
    : undefined
  const usersUrl = scimUrl(tenant, 'Users')

  return groups.map((group) => {
    const members = (entries?.get(group.id) ?? []).map((entry) => ({
      ...entry,
      $ref: `${usersUrl}/${entry.value}`,
    }))
    return toResource(tenant, groupType, group, { displayName: group.name, members })
  })
}
