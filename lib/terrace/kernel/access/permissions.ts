import { permissions as productPermissions } from '@/config/permissions'
import { platformPermissions } from './platform-permissions'

export type PermissionDefinition = {
  group: string
  description: string
  /** Keys of the permissions that its pages also need. A role that is given it gets those too. */
  needs?: readonly string[]
  /** A role that has it is for operators only. */
  operatorOnly?: true
  /** Not offered in the permission matrix, so only built-in roles have it. */
  hidden?: true
  /** Grants nothing any more, and code that asks for it does not compile. */
  retired?: true
}

/** The keys that are not retired. */
export type Current<All> = {
  [Key in keyof All]: All[Key] extends { retired: true } ? never : Key
}[keyof All]

const permissions = { ...platformPermissions, ...productPermissions }

export type Permission = Current<typeof permissions>

export function permissionOf(key: Permission): PermissionDefinition {
  return permissions[key]
}

export const allPermissions = (Object.keys(permissions) as Permission[]).filter(
  (key) => !permissionOf(key).retired,
)

export const tenantPermissions = allPermissions.filter((key) => !permissionOf(key).operatorOnly)

/** Those that a tenant's own roles are made from. */
export const offeredPermissions = tenantPermissions.filter((key) => !permissionOf(key).hidden)

/** Leaves out keys that roles still store, but that are retired or gone. */
export function knownPermissions(keys: string[]): Permission[] {
  return allPermissions.filter((key) => keys.includes(key))
}

export function withNeeded(keys: Permission[]): Permission[] {
  return knownPermissions(keys.flatMap((key) => [key, ...(permissionOf(key).needs ?? [])]))
}
