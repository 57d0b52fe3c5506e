import { cached } from '@/lib/terrace/foundation/db/cached'
import {
  control,
  type Control,
  type ControlDb,
  type RoleKind,
} from '@/lib/terrace/foundation/db/control'
import { type OnPlan, planOf } from '@/lib/terrace/tenancy/plans/plan'
import { knownPermissions, type Permission, permissionOf } from './permissions'

export type RoleDefinition = {
  name: string
  description: string
  kind: RoleKind
  permissions: Permission[]
}

/** A tenant's own role has its `tenantId`. The others are shared by all tenants. */
export type Role = RoleDefinition & { id: string; key: string; tenantId: string | null }

type Holder = OnPlan & { id: string }

/** Matches the built-in role, in a Prisma filter. */
export const OWNER = { key: 'owner', tenantId: null } as const

/** Each of these includes the next, so a member needs only one. */
export function isRank({ key }: { key: string }): boolean {
  return ['owner', 'admin', 'member', 'viewer'].includes(key)
}

/** An operator-only permission overrules the stated kind. */
export function kindOf({ kind, permissions }: RoleDefinition): RoleKind {
  return permissions.some((key) => permissionOf(key).operatorOnly) ? 'operator' : kind
}

/** Whether a role counts in a tenant with this plan. */
export function countsIn(tenant: OnPlan, { kind, key }: Pick<Role, 'kind' | 'key'>): boolean {
  return kind === 'open' || (kind !== 'operator' && planOf(tenant).roles.includes(key))
}

/** The most powerful first. */
export async function readRoles(db: ControlDb, where: Control.RoleWhereInput): Promise<Role[]> {
  const rows = await db.role.findMany({ where, orderBy: { name: 'asc' } })
  return rows
    .map((row): Role => {
      const role = { ...row, permissions: knownPermissions(row.permissions) }
      return { ...role, kind: kindOf(role) }
    })
    .sort((a, b) => b.permissions.length - a.permissions.length)
}

export const sharedRoles = cached({
  name: 'sharedRoles',
  tags: () => ['roles'],
  load: () => readRoles(control(), { tenantId: null }),
})

const customRoles = cached({
  name: 'customRoles',
  tags: (tenantId: string) => [`roles:${tenantId}`],
  load: (tenantId) => readRoles(control(), { tenantId }),
})

/** Every role that a tenant's member can hold, whether it counts or not. */
export async function knownRoles({ id }: { id: string }): Promise<Role[]> {
  return [...(await sharedRoles()), ...(await customRoles(id))]
}

/**
 * The roles that count in a tenant. One that its plan no longer brings stays with its members,
 * and grants nothing. Inside a transaction pass its `db`: a cache miss would need a second
 * connection.
 */
export async function activeRoles(tenant: Holder, db?: ControlDb): Promise<Role[]> {
  const roles = db
    ? [
        ...(await readRoles(db, { tenantId: null })),
        ...(await readRoles(db, { tenantId: tenant.id })),
      ]
    : await knownRoles(tenant)
  return roles.filter((role) => countsIn(tenant, role))
}

export async function assignableRoles(tenant: Holder, db?: ControlDb): Promise<Role[]> {
  return (await activeRoles(tenant, db)).filter(({ kind }) => kind !== 'automatic')
}

/** Whoever is in a workspace can open it, whatever their roles. */
export function permissionsOf(roles: Role[]): ReadonlySet<Permission> {
  return new Set(['workspace.read', ...roles.flatMap(({ permissions }) => permissions)])
}
