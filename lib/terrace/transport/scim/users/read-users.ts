import { control } from '@/lib/terrace/foundation/db/control'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { inJson, jsonList, named } from '../filter/to-sql'
import type { Table } from '../find-page'
import { scimUrl, toResource } from '../resource'
import { userType } from '../schemas'
import type { Fields } from '../values'
import { spellingsOf } from './logins'
import { toFields } from './profile'

export const userTable: Table = {
  type: userType,
  name: 'members',
  id: 'public_id',
  places: named(
    {
      userName: {
        value: 'coalesce(r.user_name, r.email)',
        equals(value, bind) {
          const spelt = `ANY(${bind(spellingsOf(value))}::text[])`
          return `(r.user_name = ${spelt} OR r.user_name IS NULL AND r.email = ${spelt})`
        },
      },
      name: {
        value: 'r.name',
        parts: inJson(`(jsonb_build_object('givenName', split_part(r.name, ' ', 1),
          'familyName', substr(r.name, strpos(r.name, ' ') + 1)) || coalesce(r.attributes->'name', '{}'))`),
      },
      active: { value: 'r.is_active' },
      emails: jsonList(`coalesce(r.attributes->'emails',
        jsonb_build_array(jsonb_build_object('value', r.email, 'type', 'work', 'primary', true)))`),
      groups: {
        value: 'g.id',
        rows: `control.group_members link JOIN control.groups g ON g.id = link.group_id
          WHERE link.tenant_id = r.tenant_id AND link.member_id = r.id`,
        parts: named({
          value: { value: 'link.group_id', holds: 'uuid' },
          display: { value: 'g.name' },
          type: { value: `'direct'` },
        }),
      },
    },
    inJson('r.attributes'),
  ),
}

export async function readUsers({ tenant }: Caller, ids: string[]): Promise<Fields[]> {
  const members = await control().member.findMany({
    where: { tenantId: tenant.id, publicId: { in: ids } },
    orderBy: [{ createdAt: 'asc' }, { id: 'asc' }],
  })
  const links = await control().$queryRaw<{ memberId: string; id: string; name: string }[]>`
    SELECT member_id AS "memberId", g.id, g.name
    FROM control.group_members link JOIN control.groups g ON g.id = link.group_id
    WHERE link.tenant_id = ${tenant.id}::uuid AND member_id = ANY(${members.map(({ id }) => id)}::uuid[]) ORDER BY g.id`

  return members.map((member) => {
    const groups = links
      .filter(({ memberId }) => memberId === member.id)
      .map(({ id, name }) => ({
        value: id,
        $ref: scimUrl(tenant, `Groups/${id}`),
        display: name,
        type: 'direct',
      }))
    return toResource(
      tenant,
      userType,
      { ...member, id: member.publicId },
      {
        ...toFields(member),
        active: member.isActive,
        groups,
      },
    )
  })
}
