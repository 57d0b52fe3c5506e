export const sharedRoleInput = z.object({
  key: z
    .string()
    .refine((key) => isDnsLabel(key), problem('role.badKey'))
    .refine((key) => !Object.hasOwn(builtInRoles, key), problem('role.builtIn')),
  name: line(60),
  description: text(200).default(''),
  kind: z.enum(['open', 'plan', 'automatic', 'operator']).default('open'),
  permissions: z.array(z.enum(allPermissions)).min(1).max(1000).prefault([]).transform(withNeeded),
})
import { z } from 'zod'
import { builtInRoles } from '@/config/roles'
import { type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { lock } from '@/lib/terrace/foundation/db/locks'
import { line, text } from '@/lib/terrace/foundation/input/fields'
import { problem } from '@/lib/terrace/foundation/input/parse-input'
import { allPermissions, withNeeded } from '@/lib/terrace/kernel/access/permissions'
import type { RoleDefinition } from '@/lib/terrace/kernel/access/roles'
import { isDnsLabel } from '@/lib/terrace/tenancy/tenants/slug'

/** Makes or changes the role with this key that all tenants share. */
export async function saveSharedRole(
  db: ControlDb,
  key: string,
  definition: RoleDefinition,
): Promise<void> {
  await lock(db, 'shared-roles')
  const { count } = await db.role.updateMany({ where: { key, tenantId: null }, data: definition })
  if (count === 0) await db.role.create({ data: { key, ...definition } })
}

export async function seedBuiltInRoles(): Promise<void> {
  await withControl(async (db) => {
    for (const [key, role] of Object.entries(builtInRoles)) await saveSharedRole(db, key, role)
  })
}
