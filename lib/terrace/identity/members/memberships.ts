import { cached } from '@/lib/terrace/foundation/db/cached'
import { control, type Control } from '@/lib/terrace/foundation/db/control'
import {
  type Account,
  accountActor,
  type Caller,
  memberActor,
} from '@/lib/terrace/kernel/access/caller'
import { supportCaller } from '@/lib/terrace/kernel/access/operators'
import { activeRoles, permissionsOf, type Role } from '@/lib/terrace/kernel/access/roles'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { formerId } from './from-above'

/** Matches an account's members, and those that a tenant has listed under its proven email address. */
export function membersFor({ id, email }: Pick<Account, 'id' | 'email'>): Control.MemberWhereInput {
  return { isActive: true, OR: [{ accountId: id }, { accountId: null, email }] }
}

const select = {
  id: true,
  publicId: true,
  name: true,
  email: true,
  emergencyUntil: true,
  roles: { select: { roleId: true } },
} as const

export const memberOf = cached({
  name: 'member',
  tags: (tenantId: string, _accountId: string, _email: string) => [`members:${tenantId}`],
  load: async (tenantId, id, email) =>
    (await control().member.findFirst({
      where: { tenantId, ...membersFor({ id, email }) },
      select,
      orderBy: { accountId: 'asc' },
    })) ?? undefined,
})

const memberById = cached({
  name: 'memberById',
  tags: (tenantId: string, _id: string) => [`members:${tenantId}`],
  load: async (tenantId, id) =>
    (await control().member.findUnique({ where: { id, tenantId, isActive: true }, select })) ??
    undefined,
})

async function rolesHeld(tenant: Tenant, member: { roles: { roleId: string }[] }): Promise<Role[]> {
  return (await activeRoles(tenant)).filter(
    ({ id, kind }) => kind === 'automatic' || member.roles.some(({ roleId }) => roleId === id),
  )
}

/** A member, by their primary key, as a caller with no account behind them. It reaches no other tenant. */
export async function listedCaller(tenant: Tenant, id: string): Promise<Caller | undefined> {
  const member = await memberById(tenant.id, id)
  return (
    member && {
      tenant,
      memberId: id,
      actor: { ...memberActor(member), memberId: member.publicId },
      permissions: permissionsOf(await rolesHeld(tenant, member)),
    }
  )
}

async function membership(
  tenant: Tenant | undefined,
  account: Account,
): Promise<{ id: string; publicId: string; roles: Role[] } | undefined> {
  const member = tenant && (await memberOf(tenant.id, account.id, account.email))
  return (
    tenant &&
    member && { id: member.id, publicId: member.publicId, roles: await rolesHeld(tenant, member) }
  )
}

/** The account as a caller in the tenant, with the roles that it has there and in those above. */
export async function memberCaller(tenant: Tenant, account: Account): Promise<Caller | undefined> {
  const own = await membership(tenant, account)
  const above = await Promise.all(
    tenant.ancestorIds.map(async (id) => membership(await tenantById(id), account)),
  )
  const all = [...above, own].filter((each) => each !== undefined)
  const nearest = all.at(-1)
  if (!nearest) return undefined

  const memberId =
    own?.publicId ?? (await formerId(tenant.id, account.id, account.email)) ?? nearest.publicId
  const permissions = permissionsOf(all.flatMap(({ roles }) => roles))
  return { tenant, actor: { ...accountActor(account), memberId }, memberId: own?.id, permissions }
}

/** As a member or, failing that, as an operator with support access. */
export async function accountCaller(tenant: Tenant, account: Account): Promise<Caller | undefined> {
  return (await memberCaller(tenant, account)) ?? supportCaller(tenant, account)
}

const tenantIdsOf = cached({
  name: 'memberships',
  tags: (id: string, email: string) => [`memberships:${id}`, `listed:${email}`],
  load: (id, email) =>
    control().member.findMany({
      where: membersFor({ id, email }),
      select: { tenantId: true },
      orderBy: { createdAt: 'desc' },
    }),
})

/** The tenants that an account joined most recently. */
export async function recentTenants(
  { id, email }: Pick<Account, 'id' | 'email'>,
  count: number,
): Promise<Tenant[]> {
  const recent = (await tenantIdsOf(id, email)).slice(0, count)
  const tenants = await Promise.all(recent.map(({ tenantId }) => tenantById(tenantId)))
  return tenants
    .filter((tenant) => tenant !== undefined)
    .filter(({ status }) => status !== 'deleted')
}
