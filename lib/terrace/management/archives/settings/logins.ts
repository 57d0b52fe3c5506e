// What a tenant's directory and provider call its members, and those who have left.

import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import type { EntryOf } from '../format'
import type { Restoring } from './restoring'
import type { Settings } from './settings-format'

type Members = EntryOf<'member'>[]
type FormerLogins = Settings['formerLogins']

export function readFormerLogins(db: ControlDb, { id }: Tenant): Promise<FormerLogins> {
  return db.$queryRaw<FormerLogins>`
    SELECT login, m.public_id AS member
    FROM control.former_logins f LEFT JOIN control.members m ON m.id = f.member_id
    WHERE f.tenant_id = ${id}::uuid ORDER BY login`
}

export async function restoreScimFields(
  { db, tenant }: Restoring,
  members: Members,
): Promise<void> {
  // Two members may have swapped user names, and cannot hold one even for a moment.
  await db.member.updateMany({
    where: { tenantId: tenant.id, userName: { not: null } },
    data: { userName: null },
  })
  await db.$executeRaw`
    UPDATE control.members SET user_name = "userName", external_id = "externalId", attributes = l.attributes
    FROM json_to_recordset(${JSON.stringify(members)}::json) AS l (id uuid, "userName" text, "externalId" text, attributes jsonb)
    WHERE tenant_id = ${tenant.id}::uuid AND public_id = l.id`
}

/** Only together with the provider that gave them. Where that has stayed, an admin may have reset one since. */
export async function restoreSubjects({ db, tenant }: Restoring, members: Members): Promise<void> {
  await db.$executeRaw`
    UPDATE control.members m SET sso_subject = "ssoSubject"
    FROM json_to_recordset(${JSON.stringify(members)}::json) AS l (id uuid, "ssoSubject" text)
    WHERE tenant_id = ${tenant.id}::uuid AND public_id = l.id`
}

/** Else those who were removed could join again through the provider. */
export async function addFormerLogins(
  { db, tenant }: Restoring,
  logins: FormerLogins,
): Promise<void> {
  await db.$executeRaw`
    INSERT INTO control.former_logins (tenant_id, login, member_id)
    SELECT ${tenant.id}::uuid, login, m.id
    FROM json_to_recordset(${JSON.stringify(logins)}::json) AS l (login text, member uuid)
    LEFT JOIN control.members m ON m.tenant_id = ${tenant.id}::uuid AND m.public_id = member
    WHERE NOT EXISTS (SELECT FROM control.members WHERE tenant_id = ${tenant.id}::uuid AND email = login)
    ON CONFLICT DO NOTHING`
}
