// Tries every operation and REST route as each kind of caller. One of the platform's must have a case.

import { randomUUID } from 'node:crypto'
import { beforeAll, describe, expect, test, vi } from 'vitest'
import { endpoints } from '@/app/api/v1/(terrace)/endpoints'
import { builtInRoles } from '@/config/roles'
import { defaultRoles } from '@/lib/terrace/config'
import { fromNow, HOUR } from '@/lib/terrace/foundation/core/time'
import { hashToken, newToken } from '@/lib/terrace/foundation/core/tokens'
import { control } from '@/lib/terrace/foundation/db/control'
import { system } from '@/lib/terrace/kernel/access/caller'
import { tenantHost } from '@/lib/terrace/tenancy/resolution/urls'
import { hasBody } from '@/lib/terrace/transport/rest/read-input'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { ancestorsOf } from '@/lib/terrace/transport/http/content-policy'
import { setUpDns } from '@/tests/support/installation'
import { codesOf, makeMember, makeOwner, newBrowser } from '../support/factories'
import { setUpInstallation } from '../support/installation'
import { makeKey, rest, routedTo } from '../support/rest'
import { cases, forSupport } from './cases'
import {
  maker,
  platformExports,
  platformOperations,
  productCases,
  productOperations,
} from './find-operations'
import { listedAsPublic, pagesIn, publicEntries } from './find-public'
import { everyone } from './roles'

const request = vi.hoisted(() => ({ headers: new Headers(), token: undefined }))
vi.mock('next/headers', () => ({
  headers: async () => request.headers,
  cookies: async () => ({ get: () => ({ value: request.token }) }),
}))

vi.mock('next-auth', () => ({ default: () => ({}) })) // It loads only inside Next.

const operations = [...platformOperations, ...productOperations]
const accountOperations = platformExports.filter(([, value]) => value?.needsSession)
const caseOf = (route) => operations.find(({ operation }) => operation === route.operation)
const lacking = ({ permission }) =>
  permission === 'workspace.read'
    ? []
    : everyone.filter((role) => !builtInRoles[role].permissions.includes(permission))

setUpInstallation()
setUpDns()
let owner, outsider
beforeAll(async () => {
  owner = await makeOwner({ plan: 'enterprise', isolation: 'pooled' })
  outsider = await makeOwner({ plan: 'enterprise', isolation: 'pooled' })
})

const refused = {}

/** A refusal changes nothing, so one member of a role serves for all of them. */
const toBeRefused = (role) => (refused[role] ??= makeMember(owner.tenant, role))

/** Runs an operation as a page does, with this account's cookie from `home` on the owner's host. */
async function onPage(operation, input, account, home = owner.tenant) {
  const host = tenantHost(owner.tenant)
  request.headers = routedTo(owner.tenant)
  request.token = account && newToken()
  if (account) {
    const scope = { accountId: account.id, tenantId: home.id, host, method: 'password' }
    await control().session.create({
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

test('every operation of the platform has a case, and every case an operation', () => {
  const namesOf = (found) => found.map(({ name }) => name).sort()
  expect(namesOf(platformOperations)).toEqual(Object.keys(cases).sort())
  expect(namesOf(productOperations)).toEqual(expect.arrayContaining(Object.keys(productCases)))
})

test('what is public is listed as `publicEntries` in a file of cases, and nothing else is', () => {
  expect(publicEntries.sort()).toEqual(listedAsPublic.sort())
})

test('no page for members is below a path that other sites may frame', () => {
  expect(pagesIn('app/t').filter(ancestorsOf)).toEqual([])
})

test('every default role that a member can have is walked', () => {
  const roles = defaultRoles({ viewer: [], member: [] })
  const forMembers = Object.keys(roles).filter((key) => roles[key].kind !== 'operator')
  expect(forMembers.sort()).toEqual([...everyone].sort())
})

test('every handler under /api/v1 checks its caller, except two that need no key', () => {
  const files = import.meta.glob('../../app/api/v1/**/route.ts', { eager: true })
  const isChecked = (handler) =>
    handler.operation || handler.webhook || /\btenantPrisma\b/.test(String(handler))
  const bare = Object.keys(files).filter((file) => !Object.values(files[file]).every(isChecked))
  expect(bare.map((file) => file.split('/').at(-2)).sort()).toEqual([
    '[...unknown]',
    'openapi.json',
  ])
})

for (const { name, operation } of operations.filter(({ allowed }) => !allowed)) {
  test(`${name} is closed to strangers, and to roles without its permission`, async () => {
    expect(await onPage(operation, {}, outsider.account)).toEqual(['sent to sign in'])
    for (const role of lacking(operation)) {
      const { account } = await toBeRefused(role)
      expect(await onPage(operation, {}, account), role).toEqual(['forbidden'])
    }
  })
}

describe.each(operations.filter(({ allowed }) => allowed))(
  '$name',
  ({ operation, allowed, input, refusal }) => {
    test('is open to the roles that should have it, and no others', async () => {
      for (const role of everyone) {
        const isAllowed = allowed.includes(role)
        const { account } = await (isAllowed ? makeMember(owner.tenant, role) : toBeRefused(role))
        const expected = isAllowed ? [refusal ?? []].flat() : ['forbidden']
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
  },
)

test.each(platformExports.filter(([, value]) => value?.operatorPermission))(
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

test.each(accountOperations)('%s needs a session', async (_name, operation) => {
  expect(codesOf(await newBrowser().run(operation))).toEqual(['signedOut'])
})

const keyed = endpoints.filter(({ route }) => !route.operation.public)

describe.each(keyed)('$method $path', ({ method, path, route }) => {
  async function call(tenant, key, { id, file, ...body }) {
    const url = path.replace(/\{\w+\}/g, id)
    return (await rest(tenant, key, method, url, file ?? (hasBody(method) ? body : undefined)))
      .status
  }

  const { allowed, input = () => ({ id: randomUUID() }) } = caseOf(route) ?? {}

  test('answers each role as its operation does', async () => {
    for (const role of allowed ? everyone : lacking(route.operation)) {
      const status = await call(owner.tenant, await makeKey(owner, role), await input(maker(owner)))
      expect(allowed?.includes(role) ? [200, 201, 204] : [403], role).toContain(status)
    }
  })

  test('is closed without a key, and to the key of another tenant', async () => {
    const make = maker(owner)
    const theirs = await input(make)
    const foreign = await makeKey(outsider, 'owner')
    expect(await call(owner.tenant, undefined, theirs)).toBe(401)
    expect(await call(owner.tenant, foreign, theirs)).toBe(401)
    if (make.made.length > 0)
      expect([404, 422]).toContain(await call(outsider.tenant, foreign, theirs))
  })
})
