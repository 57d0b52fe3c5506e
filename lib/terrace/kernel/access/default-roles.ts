import { allPermissions, type Permission, permissionOf, tenantPermissions } from './permissions'
import type { RoleDefinition } from './roles'

type Key = 'owner' | 'admin' | 'member' | 'viewer' | 'auditor' | 'support' | 'super-operator'

/**
 * The platform's roles, with the product's permissions added. A member has the viewer's too, and
 * owners and admins have them all.
 */
export function defaultRoles(
  product: Record<'viewer' | 'member', Permission[]>,
): Record<Key, RoleDefinition> {
  const viewer: Permission[] = ['members.read', ...product.viewer]
  const member = [...viewer, ...product.member]
  return {
    owner: {
      name: 'Owner',
      description: 'Everything, including appointing owners and deleting the workspace.',
      kind: 'open',
      permissions: tenantPermissions,
    },
    admin: {
      name: 'Admin',
      description: 'Runs the workspace and its members.',
      kind: 'open',
      permissions: tenantPermissions.filter((key) => !permissionOf(key).hidden),
    },
    member: {
      name: 'Member',
      description: 'Does the daily work.',
      kind: 'open',
      permissions: member,
    },
    viewer: {
      name: 'Viewer',
      description: 'Looks, and changes nothing.',
      kind: 'open',
      permissions: viewer,
    },
    auditor: {
      name: 'Auditor',
      description: 'A viewer who can also read the audit log.',
      kind: 'plan',
      permissions: [...viewer, 'audit.read'],
    },
    support: {
      name: 'Support',
      description: 'Sees the console, and can look into a workspace.',
      kind: 'operator',
      permissions: [...viewer, 'audit.read', 'operator.read', 'operator.support'],
    },
    'super-operator': {
      name: 'Super operator',
      description: 'Has every permission.',
      kind: 'operator',
      permissions: allPermissions,
    },
  }
}
