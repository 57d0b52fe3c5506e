import { beforeAll, expect, test, vi } from 'vitest'
import { fromNow, HOUR } from '@/lib/terrace/foundation/core/time'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import { control } from '@/lib/terrace/foundation/db/control'
import { pauseTenant } from '@/lib/terrace/management/console/manage-tenants'
import { tenantHost } from '@/lib/terrace/tenancy/resolution/urls'
import { readRouting, writeRouting } from '@/lib/terrace/transport/http/routing'
import { makeMember, makeOwner, operate } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { makeKey, routedTo } from '@/tests/support/rest'
import { addRow, readNames } from '@/tests/support/rows'
import { tenantPrisma } from './tenant-prisma'

const request = vi.hoisted(() => ({ headers: new Headers(), token: undefined, status: undefined }))
vi.mock('next/headers', () => ({
  headers: async () => request.headers,
  cookies: async () => ({ get: () => ({ value: request.token }) }),
}))
vi.mock('@/lib/terrace/transport/http/set-status', () => ({
  setStatus: async (status) => Boolean((request.status = status)),
}))

process.env.__NEXT_EXPERIMENTAL_AUTH_INTERRUPTS = 'true'
setUpInstallation()

let owner, outsider
beforeAll(async () => {
  owner = await makeOwner()
  outsider = await makeOwner()
})

/** The status with which Next would answer this request, or where it would redirect it. */
async function answer({ tenant = owner.tenant, account, key, path = '/', origin, write }) {
  request.status = undefined
  request.token = account && newToken()
  request.headers = routedTo(tenant, {
    ...(key && { authorization: `Bearer ${key}` }),
    ...(origin && { origin: `https://${tenantHost(origin)}` }),
  })
  writeRouting(request.headers, { ...readRouting(request.headers), path })
  if (account) {
    const scope = { accountId: account.id, tenantId: tenant.id, host: tenantHost(tenant) }
    const token = { tokenHash: hashToken(request.token), expiresAt: fromNow(HOUR) }
    await control().session.create({ data: { ...scope, ...token, method: 'password' } })
  }
  try {
    const prisma = await tenantPrisma({ permission: 'workspace.manage', write })
    await (write ? addRow('row') : readNames)(prisma)
    return 200
  } catch (error) {
    if (!error.digest) throw error
    return request.status ?? /\/auth\/start/.exec(error.digest)?.[0] ?? +error.digest.slice(-3)
  }
}

test('a page needs a signed-in member with the permission', async () => {
  expect(await answer(owner)).toBe(200)
  expect(await answer(await makeMember(owner.tenant, 'member'))).toBe(403)
  expect(await answer({ account: outsider.account })).toBe('/auth/start')
  expect(await answer({ key: await makeKey(owner, 'owner') })).toBe('/auth/start')
})

test("a write with a cookie must come from the tenant's own pages", async () => {
  const writing = { ...owner, write: true }
  expect(await answer({ ...writing, origin: owner.tenant })).toBe(200)
  expect(await answer({ ...writing, origin: outsider.tenant })).toBe(403)
  await expect(answer(writing)).rejects.toThrow(/A GET cannot write/)
})

test("the API needs one of the tenant's keys with the permission", async () => {
  const api = { path: '/api/v1/things', write: true }
  expect(await answer({ ...api, key: await makeKey(owner, 'owner') })).toBe(200)
  expect(await answer({ ...api, key: await makeKey(owner, 'member') })).toBe(403)
  expect(await answer({ ...api, key: await makeKey(outsider, 'owner') })).toBe(401)
  expect(await answer({ ...api, account: owner.account })).toBe(401)
})

test('a paused tenant is closed to members and keys', async () => {
  const paused = await makeOwner()
  const key = await makeKey(paused, 'owner')
  await operate(pauseTenant, { slug: paused.tenant.slug })
  expect(await answer(paused)).toBe('/auth/start')
  expect(await answer({ tenant: paused.tenant, key, path: '/api/v1/things' })).toBe(503)
})
