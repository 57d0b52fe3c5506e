import { builtInRoles } from '@/config/roles'
import { type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { noInput } from '@/lib/terrace/foundation/input/fields'
import { fail, failField, ok } from '@/lib/terrace/foundation/results/result'
import { commitIfOk } from '@/lib/terrace/foundation/results/roll-back'
import { holdsAllOf } from '@/lib/terrace/identity/members/grants'
import { checkUnused } from '@/lib/terrace/identity/roles/check-unused'
import { saveSharedRole, sharedRoleInput } from '@/lib/terrace/identity/roles/shared-roles'
import { sharedRoles } from '@/lib/terrace/kernel/access/roles'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import { operatorOperation } from '@/lib/terrace/kernel/operations/operator-operation'

export const listSharedRoles = operatorOperation({
  permission: 'operator.read',
  input: noInput,
  run: async () =>
    ok(
      (await sharedRoles()).map((role) => ({
        ...role,
        isBuiltIn: Object.hasOwn(builtInRoles, role.key),
      })),
    ),
})

export const saveRole = operatorOperation({
  permission: 'operator.manage',
  input: sharedRoleInput,
  async run(operator, { key, ...role }) {
    const before = (await sharedRoles()).filter((each) => each.key === key)
    if (!holdsAllOf(operator, role, ...before)) return failField('permissions', 'role.beyondYours')
    await withControl(async (db) => {
      await saveSharedRole(db, key, role)
      await recordInControl(db, operator, 'role.updated', {
        name: role.name,
        permissions: role.permissions.join(', '),
      })
    })
    return ok()
  },
})

export const deleteSharedRole = operatorOperation({
  permission: 'operator.manage',
  input: sharedRoleInput.pick({ key: true }),
  run: (operator, { key }) =>
    commitIfOk(withControl, async (db: ControlDb) => {
      const role = await db.role.findFirst({ where: { key, tenantId: null } })
      if (!role) return fail('notFound')
      const unused = await checkUnused(db, role.id)
      if (!unused.ok) return unused
      await db.role.delete({ where: { id: role.id } })
      await recordInControl(db, operator, 'role.deleted', { name: role.name })
      return ok()
    }),
})
