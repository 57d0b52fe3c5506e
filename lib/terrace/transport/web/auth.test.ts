import { beforeAll, expect, test, vi } from 'vitest'
import { DAY, fromNow, HOUR } from '@/lib/terrace/foundation/core/time'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { noInput } from '@/lib/terrace/foundation/input/fields'
import { ok } from '@/lib/terrace/foundation/results/result'
import { cookie } from '@/lib/terrace/identity/sessions/cookie-options'
import { operatorOf } from '@/lib/terrace/kernel/access/operators'
import { tenantOperation } from '@/lib/terrace/kernel/operations/tenant-operation'
import { addOperator } from '@/lib/terrace/management/console/accounts'
import { pauseTenant } from '@/lib/terrace/management/console/manage-tenants'
import { beginMaintenance, endMaintenance } from '@/lib/terrace/management/console/overview'
import { beginSupport } from '@/lib/terrace/management/console/support'
import { tenantHost } from '@/lib/terrace/tenancy/resolution/urls'
import { writeRouting } from '@/lib/terrace/transport/http/routing'
import {
  codesOf,
  makeAccount,
  makeMember,
  makeOwner,
  operate,
  valueOf,
} from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { routedTo } from '@/tests/support/rest'
import { addNamed, addRow } from '@/tests/support/rows'
import { auth } from './auth'
import { findCaller } from './current-caller'
import { currentDowntime } from './current-downtime'

const request = vi.hoisted(() => ({ headers: new Headers(), cookies: new Map() }))
vi.mock('next/headers', () => ({
  headers: async () => request.headers,
  cookies: async () => request.cookies,
}))

setUpInstallation()
let owner
beforeAll(async () => void (owner = await makeOwner({ plan: 'enterprise', isolation: 'pooled' })))

const expiresAt = fromNow(DAY)
const change = (data) =>
  withControl((db) => db.tenant.update({ where: { id: owner.tenant.id }, data }))

/** Makes the next request one to the tenant's host, or with no tenant the root host, with this session. */
async function arrive(tenant, session?) {
  request.cookies.clear()
  request.headers = tenant ? routedTo(tenant) : new Headers()
  if (!tenant) writeRouting(request.headers, { isRoot: true, candidates: [], base: '', path: '/' })
  if (!session) return
  const value = newToken()
  const scope = tenant && { tenantId: tenant.id, host: tenantHost(tenant) }
  await control().session.create({
    data: { ...scope, method: 'password', tokenHash: hashToken(value), expiresAt, ...session },
  })
  request.cookies.set(cookie(tenant ? `in-${tenant.id}` : 'sign-in').name, { value })
}

test('a member gets their user, member and tenant, and nothing more', async () => {
  const { tenant, account, actor, permissions } = await makeMember(owner.tenant, 'viewer')
  await arrive(tenant, { accountId: account.id })
  expect(await auth()).toStrictEqual({
    user: { id: account.id, name: account.name, email: account.email },
    member: { id: actor.memberId, permissions: [...permissions] },
    tenant: { id: tenant.id, slug: tenant.slug, name: tenant.name, plan: 'enterprise' },
    expires: expiresAt.toISOString(),
  })

  await withControl((db) =>
    db.member.updateMany({ where: { accountId: account.id }, data: { isActive: false } }),
  )
  expect(await auth()).toBeNull()
})

test('single sign-on gives the same member, and support access none', async () => {
  const { tenant, account, actor } = owner
  const [operator, ends] = [await makeAccount(), fromNow(HOUR)]
  await withControl(async (db) => {
    await db.ssoConnection.create({ data: { tenantId: tenant.id, settings: '' } })
    const role = await db.role.findFirst({ where: { key: 'support', tenantId: null } })
    await db.operator.create({ data: { accountId: operator.id, roleId: role.id } })
    const grant = { reason: 'Asked for help', canWrite: false, expiresAt: ends }
    await db.supportGrant.create({
      data: { ...grant, tenantId: tenant.id, accountId: operator.id },
    })
  })

  const member = await control().member.findFirst({ where: { accountId: account.id } })
  await arrive(tenant, { memberId: member.id })
  expect(await auth()).toMatchObject({
    user: { email: account.email },
    member: { id: actor.memberId },
  })
  await arrive(tenant, { accountId: operator.id })
  expect(await auth()).toMatchObject({
    user: { id: operator.id },
    member: null,
    expires: ends.toISOString(),
  })
})

test('the root host has a user only, and none before the second factor', async () => {
  const { id, name, email } = owner.account
  await arrive(undefined, { accountId: id })
  expect(await auth()).toStrictEqual({
    user: { id, name, email },
    member: null,
    tenant: null,
    expires: expiresAt.toISOString(),
  })
  await arrive(undefined, { accountId: id, isPending: true })
  expect(await auth()).toBeNull()
})

test('a stranger, an expired session and an unknown host get null, and no redirect', async () => {
  for (const tenant of [undefined, owner.tenant, { slug: 'missing' }]) {
    await arrive(tenant)
    expect(await auth()).toBeNull()
  }
  await arrive(owner.tenant, { accountId: owner.account.id, expiresAt: fromNow(-1) })
  expect(await auth()).toBeNull()
})

test('a tenant’s sign-in rules hold, and its limit on age brings the expiry forward', async () => {
  const createdAt = fromNow(-2 * HOUR)
  await arrive(owner.tenant, { accountId: owner.account.id, createdAt })
  const open = {
    requiresSso: false,
    requiresSecondFactor: false,
    maxSignInHours: 3,
    status: 'active',
  }
  for (const rule of [
    { requiresSso: true },
    { requiresSecondFactor: true },
    { maxSignInHours: 1 },
    { status: 'paused' },
  ]) {
    await change({ ...open, ...rule })
    expect(await auth(), JSON.stringify(rule)).toBeNull()
  }
  await change(open)
  expect(Date.parse((await auth()).expires)).toBe(createdAt.getTime() + 3 * HOUR)
})

/** It writes, and needs only a permission to read. */
const markAsSeen = tenantOperation({
  permission: 'workspace.read',
  input: noInput,
  run: async ({ db }) => ok(await addRow('Seen')(db)),
})

test('support access opens a paused tenant for reading, to that operator alone and while it lasts', async () => {
  const parent = await makeOwner({ isolation: 'pooled' })
  const child = await makeOwner({ isolation: 'pooled', parentId: parent.tenant.id })
  const { tenant } = child
  // An admin too, whose own role must not come in with the support access.
  const { account } = await makeMember(tenant, 'admin')
  await operate(addOperator, account)
  const begin = async () =>
    beginSupport(await operatorOf(account), { slug: tenant.slug, reason: 'Check', canWrite: true })
  const set = (data) => withControl((db) => db.tenant.update({ where: { id: tenant.id }, data }))
  async function answer(at = tenant, { id } = account) {
    await arrive(at, { accountId: id })
    const [downtime, caller] = [await currentDowntime(), await findCaller()]
    expect(caller.ok).toBe(!downtime)
    if (downtime) return downtime.reason
    expect(codesOf(await addNamed(caller.value, 'No'))).toEqual(['forbidden'])
    expect(codesOf(await markAsSeen(caller.value))).toEqual(['forbidden'])
    return caller.value.support
  }

  await operate(beginMaintenance)
  expect(await answer()).toBe('maintenance')
  expect(valueOf(await begin()).url).toMatch(/\/auth\/start$/)
  expect(await answer()).toMatchObject({ downtime: 'maintenance', canWrite: false })
  await operate(endMaintenance)

  await operate(pauseTenant, parent.tenant)
  expect(await answer()).toMatchObject({ downtime: 'paused', canWrite: false })
  expect(await answer(parent.tenant)).toBe('paused')
  expect(await answer(tenant, child.account)).toBe('paused')

  await set({ schemaVersion: 0 })
  expect([await answer(), ...codesOf(await begin())]).toEqual(['paused', 'closed.updating'])
  await set({ schemaVersion: tenant.schemaVersion, status: 'deleted' })
  expect([await answer(), ...codesOf(await begin())]).toEqual(['deleted', 'closed.deleted'])
  await set({ status: 'paused' })
  await withControl((db) => db.supportGrant.updateMany({ data: { expiresAt: new Date() } }))
  expect(await answer()).toBe('paused')
})
