// Finds every operation and REST route by itself, and fails for one that has no case.

import { beforeAll, describe, expect, test, vi } from 'vitest'
import { endpoints } from '@/app/api/v1/endpoints'
import { builtInRoles } from '@/config/roles'
import { system } from '@/lib/audit/record'
import { fromNow, HOUR } from '@/lib/core/time'
import { hashToken, newToken } from '@/lib/core/tokens'
import { control } from '@/lib/db/control'
import { hasBody } from '@/lib/rest/rest-route'
import { tenantHost } from '@/lib/tenancy/urls'
import { currentCaller } from '@/lib/web/current-caller'
import { setUpDns } from '@/tests/support/installation'
import { codesOf, makeMember, makeOwner, newBrowser } from '../support/factories'
import { setUpInstallation } from '../support/installation'
import { makeKey, rest, routedTo } from '../support/rest'
import { cases, everyone, forSupport, maker } from './cases'

const request = vi.hoisted(() => ({ headers: new Headers(), token: undefined }))
vi.mock('next/headers', () => ({
  headers: async () => request.headers,
  cookies: async () => ({ get: () => ({ value: request.token }) }),
}))

vi.mock('next-auth', () => ({ default: () => ({}) })) // It loads only inside Next.

const modules = import.meta.glob(
  ['../../lib/**/*.ts', '!../../lib/**/*.test.ts', '!../../lib/db/**'],
  { eager: true },
)
const exported = Object.values(modules).flatMap((module) => Object.entries(module))
const operations = exported.filter(([, value]) => typeof value === 'function' && value.permission)
const accountOperations = exported.filter(([, value]) => value?.needsSignIn)
const caseOf = (operation) => cases[operations.find(([, each]) => each === operation)[0]]

setUpInstallation()
setUpDns()
let owner, outsider
beforeAll(async () => {
  owner = await makeOwner({ plan: 'enterprise', isolation: 'pooled' })
  outsider = await makeOwner({ plan: 'enterprise', isolation: 'pooled' })
})

/** Runs an operation as a page does, with this account's cookie from `home` on the owner's host. */
async function onPage(operation, input, account, home = owner.tenant) {
  const host = tenantHost(owner.tenant)
  request.headers = routedTo(owner.tenant)
  request.token = account && newToken()
  if (account) {
    const scope = { accountId: account.id, tenantId: home.id, host, method: 'password' }
    await control().signIn.create({
      data: { ...scope, tokenHash: hashToken(request.token), expiresAt: fromNow(HOUR) },
    })
  }
  try {
    return codesOf(await operation(await currentCaller(), input))
  } catch (error) {
    if (error.digest?.includes('/auth/start')) return ['sent to sign in']
    throw error
  }
}

test('every operation has a case, and every case an operation', () => {
  expect(operations.map(([name]) => name).sort()).toEqual(Object.keys(cases).sort())
})

test('every built-in role that a member can have is walked', () => {
  const forMembers = Object.keys(builtInRoles).filter(
    (key) => builtInRoles[key].kind !== 'operator',
  )
  expect(forMembers.sort()).toEqual([...everyone].sort())
})

test('every handler under /api/v1 checks its caller, except two that need no key', () => {
  const files = import.meta.glob('../../app/api/v1/**/route.ts', { eager: true })
  const isChecked = (handler) => handler.operation || /\btenantPrisma\b/.test(String(handler))
  const bare = Object.keys(files).filter((file) => !Object.values(files[file]).every(isChecked))
  expect(bare.map((file) => file.split('/').at(-2)).sort()).toEqual([
    '[...unknown]',
    'openapi.json',
  ])
})

describe.each(operations.filter(([name]) => cases[name]))('%s', (name, operation) => {
  const { allowed, input, refusal } = cases[name] ?? {}

  test('is open to the roles that should have it, and no others', async () => {
    for (const role of everyone) {
      const { account } = await makeMember(owner.tenant, role)
      const expected = allowed.includes(role) ? [refusal ?? []].flat() : ['forbidden']
      expect(await onPage(operation, await input(maker(owner)), account), role).toEqual(expected)
    }
  })

  test('is closed to strangers and to members of another tenant', async () => {
    const make = maker(owner)
    const theirs = await input(make)
    expect(await onPage(operation, theirs)).toEqual(['sent to sign in'])
    for (const home of [outsider.tenant, owner.tenant]) {
      expect(await onPage(operation, theirs, outsider.account, home)).toEqual(['sent to sign in'])
    }

    // At home, with this tenant's ids.
    if (make.made.length === 0) return
    expect(codesOf(await operation(outsider, theirs))).toEqual([
      expect.stringMatching(/notFound|unknown/),
    ])
  })
})

test.each(exported.filter(([, value]) => value?.operatorPermission))(
  '%s is for operators who may',
  async (name, operation) => {
    const support = { actor: system, permissions: new Set(builtInRoles.support.permissions) }
    const input = { slug: 'missing' }
    expect(codesOf(await operation(owner, input))).toEqual(['forbidden'])
    expect(codesOf(await operation(support, input)).includes('forbidden')).toBe(
      !forSupport.includes(name),
    )
  },
)

test.each(accountOperations)('%s needs a sign-in', async (_name, operation) => {
  expect(codesOf(await newBrowser().run(operation))).toEqual(['signedOut'])
})

describe.each(endpoints)('$method $path', ({ method, path, route }) => {
  async function call(tenant, key, { id, file, ...body }) {
    const url = path.replace('{id}', id)
    return (await rest(tenant, key, method, url, file ?? (hasBody(method) ? body : undefined)))
      .status
  }

  test('answers each role as its operation does', async () => {
    const { allowed, input } = caseOf(route.operation)
    for (const role of everyone) {
      const status = await call(owner.tenant, await makeKey(owner, role), await input(maker(owner)))
      expect(allowed.includes(role) ? [200, 201, 204] : [403], role).toContain(status)
    }
  })

  test('is closed without a key, and to the key of another tenant', async () => {
    const make = maker(owner)
    const theirs = await caseOf(route.operation).input(make)
    const foreign = await makeKey(outsider, 'owner')
    expect(await call(owner.tenant, undefined, theirs)).toBe(401)
    expect(await call(owner.tenant, foreign, theirs)).toBe(401)
    if (make.made.length > 0)
      expect([404, 422]).toContain(await call(outsider.tenant, foreign, theirs))
  })
})
