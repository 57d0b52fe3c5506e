import { randomUUID } from 'node:crypto'
import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { type Restoring, roleFinder } from './restoring'
import type { Settings } from './settings-format'

type Archived = Settings['groups'][number]

export function readGroups(db: ControlDb, { id: tenantId }: Tenant): Promise<Archived[]> {
  return db.$queryRaw<Archived[]>`
    SELECT g.id, g.name, g.external_id AS "externalId", r.key AS role, ARRAY(
      SELECT m.public_id::text FROM control.group_members gm JOIN control.members m ON m.id = gm.member_id
      WHERE gm.tenant_id = g.tenant_id AND gm.group_id = g.id ORDER BY 1) AS members
    FROM control.groups g LEFT JOIN control.roles r ON r.id = g.role_id
    WHERE g.tenant_id = ${tenantId}::uuid ORDER BY g.name`
}

/** A directory knows a group by its id, which only one tenant can have. */
export async function restoreGroups(restoring: Restoring, archived: Archived[]): Promise<void> {
  const { db, tenant, isCopy } = restoring
  const tenantId = tenant.id
  await db.group.deleteMany({ where: { tenantId } })
  const taken = await db.group.findMany({ where: { id: { in: archived.map(({ id }) => id) } } })
  const roleIdOf = await roleFinder(restoring)
  const groups = archived.map(({ id, role, ...group }) => ({
    ...group,
    id: isCopy || taken.some((each) => each.id === id) ? randomUUID() : id,
    roleId: roleIdOf(role, group.name),
  }))

  await db.group.createMany({
    data: groups.map(({ members: _, ...group }) => ({ ...group, tenantId })),
  })
  await db.$executeRaw`
    INSERT INTO control.group_members (tenant_id, group_id, member_id)
    SELECT m.tenant_id, g.id, m.id
    FROM json_to_recordset(${JSON.stringify(groups)}::json) AS g (id uuid, members uuid[])
    CROSS JOIN LATERAL (SELECT DISTINCT unnest(members)) AS listed (public_id)
    JOIN control.members m ON m.tenant_id = ${tenantId}::uuid AND m.public_id = listed.public_id`
  // Not `syncGroupRoles`, which would record each of these as a change.
  await db.$executeRaw`
    INSERT INTO control.member_roles (tenant_id, member_id, role_id, is_synced)
    SELECT DISTINCT m.tenant_id, member_id, role_id, true
    FROM control.group_members m JOIN control.groups g ON g.id = group_id
    WHERE m.tenant_id = ${tenantId}::uuid AND role_id IS NOT NULL
    ON CONFLICT DO NOTHING`
}
