import type { Downtime } from '@/lib/terrace/tenancy/downtime/downtime'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { type Permission, tenantPermissions } from './permissions'

/** Who did something, as the audit log names them. */
export type Actor = {
  kind: 'account' | 'member' | 'key' | 'operator' | 'system' | 'visitor'
  id?: string
  /** The same for a person however they signed in, and safe to store. Only people who are members, here or above, have one. */
  memberId?: string
  name: string
  email?: string
  /** What they acted through, like an MCP client. */
  via?: string
}

/** Someone whose access to a tenant has been checked. Every operation takes one. */
export type Caller = {
  tenant: Tenant
  actor: Actor
  /** Their member's primary key. Missing for a key, for support, and for a member of a tenant above this one. */
  memberId?: string
  /** Present for someone in a browser. */
  session?: Session
  /** Present for an operator who is here for support. With `downtime`, nobody else can be. */
  support?: { reason: string; canWrite: boolean; expiresAt: Date; downtime?: Downtime['reason'] }
  permissions: ReadonlySet<Permission>
  ip?: string
  /** The language of a form's sender, and so a good guess for those whom they invite. */
  locale?: string
}

/** What product code knows of its caller. */
export type Rights = {
  actor: Actor
  /** Whether they also have this permission. A job has all of a tenant's. */
  can: (permission: Permission) => boolean
}

export function rightsOf({ actor, permissions }: Pick<Caller, 'actor'> & Partial<Caller>): Rights {
  return { actor, can: (permission) => permissions?.has(permission) ?? false }
}

export function accountActor({ id, name, email }: Account): Actor {
  return { kind: 'account', id, name, email }
}

/** Someone who came through the tenant's own provider. */
export function memberActor({
  id,
  name,
  email,
}: {
  id: string
  name: string
  email: string
}): Actor {
  return { kind: 'member', id, name, email }
}

/** For the command line and scripts, whose user has the database anyway. */
export function systemCaller(tenant: Tenant): Caller {
  return { tenant, actor: system, permissions: new Set(tenantPermissions) }
}

export type Account = { id: string; email: string; name: string; language?: string | null }

/** One made by a tenant's own provider has a member's primary key in place of an account. */
export type Session = {
  id: string
  parentId: string | null
  account?: Account
  memberId: string | null
  hasSecondFactor: boolean
  /** When the person showed who they are. A hand-off keeps it. */
  createdAt: Date
}

/** In place of a session's host, which they can never equal: an app's, and a provider's before its hand-off. */
export const APP_HOST = '(app)'
export const SSO_HOST = '(sso)'

export const system: Actor = { kind: 'system', name: 'System' }
