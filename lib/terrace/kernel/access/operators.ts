import { cached } from '@/lib/terrace/foundation/db/cached'
import { control } from '@/lib/terrace/foundation/db/control'
import { closedToSupport, downtimeOf } from '@/lib/terrace/tenancy/downtime/downtime'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { type Account, accountActor, type Actor, type Caller, system } from './caller'
import { allPermissions, type Permission, tenantPermissions } from './permissions'
import { permissionsOf, sharedRoles } from './roles'

export type OperatorPermission = Extract<Permission, `operator.${string}`>

/** Staff of the company that runs the service. Every operation of the console takes one. */
export type Operator = { actor: Actor; permissions: ReadonlySet<Permission>; ip?: string }

/** For the command line, whose user has the database anyway. */
export function systemOperator(): Operator {
  return { actor: system, permissions: new Set(allPermissions) }
}

const roleOf = cached({
  name: 'operator',
  tags: (accountId: string) => [`operator:${accountId}`],
  load: async (accountId) =>
    (await control().operator.findUnique({ where: { accountId } }))?.roleId ?? null,
})

export async function operatorOf(account: Account): Promise<Operator | undefined> {
  const roleId = await roleOf(account.id)
  const role = roleId && (await sharedRoles()).find(({ id }) => id === roleId)
  if (!role) return undefined
  return {
    actor: { ...accountActor(account), kind: 'operator' },
    permissions: permissionsOf([role]),
  }
}

const grantOf = cached({
  name: 'supportGrant',
  tags: (tenantId: string, _accountId: string) => [`members:${tenantId}`],
  load: async (tenantId, accountId) =>
    (await control().supportGrant.findUnique({
      where: { tenantId_accountId: { tenantId, accountId } },
    })) ?? undefined,
})

/** Support never has what would outlast its access: keys, members, roles or ownership. */
const LASTING =
  /^(keys\.manage|signIn\.manage|webhooks\.manage|roles\.manage|members\.manage.*|workspace\.own)$/

/** An operator as a caller in a tenant, while they have support access to it. */
export async function supportCaller(tenant: Tenant, account: Account): Promise<Caller | undefined> {
  const operator = await operatorOf(account)
  const grant =
    operator?.permissions.has('operator.support') && (await grantOf(tenant.id, account.id))
  if (!operator || !grant || grant.expiresAt <= new Date() || closedToSupport(tenant))
    return undefined

  const { reason, expiresAt } = grant
  const downtime = (await downtimeOf(tenant))?.reason
  // Whoever paused a tenant, as to restore or examine it, counts on its data staying as it is.
  const canWrite = grant.canWrite && !downtime
  const held = tenantPermissions.filter(
    (key) =>
      operator.permissions.has(key) && (canWrite ? !LASTING.test(key) : key.endsWith('.read')),
  )
  return {
    tenant,
    actor: operator.actor,
    permissions: new Set(held),
    support: { reason, canWrite, expiresAt, downtime },
  }
}
