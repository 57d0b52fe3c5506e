import fc from 'fast-check'
import { beforeEach, expect, test } from 'vitest'
import { patchOf, scimClient } from '@/app/(terrace)/scim/test-support'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { makeKey } from '@/tests/support/rest'
import { enterpriseSchema, groupSchema, userSchema } from './schemas'

setUpInstallation()
const userName = 'ann@example.com'
let call, user, path

beforeEach(async () => {
  const owner = await makeOwner()
  call = scimClient(owner.tenant, await makeKey(owner, 'admin'))
  user = (await call('POST', '/Users', { USERNAME: userName, name: { GivenName: 'Ann' } })).json
  path = `/Users/${user.id}`
})

test('the server describes itself', async () => {
  expect((await call('GET', '/ServiceProviderConfig')).json.patch).toEqual({ supported: true })
  expect((await call('GET', '/ResourceTypes/User')).json.endpoint).toBe('/Users')
  expect((await call('GET', '/Schemas')).json.totalResults).toBe(3)
  expect((await call('GET', `/Schemas/${userSchema.id}`)).json.attributes[0]).toMatchObject({
    name: 'userName',
    uniqueness: 'server',
  })
  // A client that follows the schema names a group's members by both.
  const [, members] = (await call('GET', `/Schemas/${groupSchema.id}`)).json.attributes
  expect(members.subAttributes.slice(0, 2)).toMatchObject([
    { name: 'value', mutability: 'immutable' },
    { name: '$ref', mutability: 'immutable' },
  ])
})

test('a list is paged from 1, and shows the attributes that are asked for', async () => {
  const search = { startIndex: 2, count: 1, attributes: ['NAME.givenName', 'emails.value'] }
  expect((await call('POST', '/Users/.search', search)).json.Resources).toEqual([
    {
      schemas: user.schemas,
      id: user.id,
      name: { givenName: 'Ann' },
      emails: [{ value: userName }],
    },
  ])
  const { json } = await call('GET', `${path}?attributes=emails[type eq "work"]`)
  expect(json).toEqual({ schemas: user.schemas, id: user.id, emails: user.emails })
  expect((await call('GET', '/Users?startIndex=-3&count=-1')).json).toMatchObject({
    totalResults: 2,
    startIndex: 1,
    Resources: [],
  })
  expect((await call('GET', `/Users?startIndex=${'9'.repeat(400)}`)).json.Resources).toEqual([])
})

test('a new primary entry takes over, and is not added twice', async () => {
  const add = { op: 'add', path: 'emails', value: [{ value: 'a@home.test', primary: true }] }
  const { json } = await call('PATCH', path, patchOf(add, add))
  expect(json.emails.map(({ primary }) => primary)).toEqual([false, true])
})

test.each([
  [{ op: 'move', path: 'title' }, 'invalidSyntax'],
  [{ op: 'remove' }, 'noTarget'],
  [{ op: 'replace', path: 'emails[value co "zz"].type', value: 'x' }, 'noTarget'],
  [{ op: 'add', path: 'shoeSize', value: '9' }, 'invalidPath'],
  [{ op: 'add', path: 'emails[type].value', value: 'x' }, 'invalidFilter'],
  [{ op: 'replace', path: 'id', value: 'x' }, 'mutability'],
  [{ op: 'replace', path: 'active', value: 'perhaps' }, 'invalidValue'],
  [{ op: 'replace', path: 'title' }, 'invalidValue'],
  [{ op: 'remove', path: 'userName' }, 'invalidValue'],
])('%j is refused as %s, and so is what came with it', async (operation, scimType) => {
  const body = patchOf({ op: 'add', path: 'title', value: 'Chef' }, operation)
  expect((await call('PATCH', path, body)).json).toMatchObject({ status: '400', scimType })
  expect((await call('GET', path)).json).toEqual(user)
})

test.each([
  ['POST', '/Users', '{"userName":', 400],
  ['POST', '/Users', '['.repeat(100_000) + ']'.repeat(100_000), 400],
  ['POST', '/Users', { userName: 'ann' }, 400],
  ['POST', '/Users', { userName: 'bo@example.com', title: 'a\0' }, 400],
  ['POST', '/Users', { userName: 'bo@example.com', emails: Array(101).fill('a') }, 400],
  ['POST', '/Users', { title: 'a'.repeat(4 * MEGABYTE) }, 413],
  ['POST', '/Groups', { displayName: 'A', members: [{ display: 'Ann' }] }, 400],
  ['POST', '/Groups', { displayName: 'A', members: [{ value: '7' }] }, 400],
  ['GET', '/Users?count=many', undefined, 400],
  ['GET', '/Users/7', undefined, 404],
  ['GET', '/constructor', undefined, 404],
  ['DELETE', '/Users', undefined, 405],
  ['PUT', '/Schemas', {}, 405],
])('bad request %# is a SCIM error', async (method, path, body, status) => {
  expect(await call(method, path, body)).toMatchObject({
    status,
    json: { schemas: ['urn:ietf:params:scim:api:messages:2.0:Error'], status: String(status) },
  })
})

test('no JSON makes a request fail', async () => {
  const group = `/Groups/${(await call('POST', '/Groups', { displayName: 'A' })).json.id}`
  const name = fc.constantFrom(
    ...['name', 'name.givenName', 'displayName', 'externalId', 'emails', 'emails.value', 'value'],
    ...['emails[type eq "home"]', 'members', 'members[display pr]', 'manager', 'active', 'filter'],
    ...['attributes', 'count', '__proto__', enterpriseSchema.id],
  )
  const leaf = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.constantFrom('\0', '\ud800', ' ', user.id),
  )
  const fields = fc.dictionary(name, leaf, { maxKeys: 2 })
  const value = fc.oneof(leaf, fields, fc.array(fields, { maxLength: 2 }))
  const op = fc.constantFrom('add', 'replace', 'remove')
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(path, group), op, name, value, async (to, op, key, value) => {
      for (const { status } of [
        await call('PATCH', to, patchOf({ op, path: key, value })),
        await call('PATCH', to, patchOf({ op, value })),
        await call('PUT', to, { userName, displayName: 'A', [key]: value }),
        await call('POST', '/Users/.search', { [key]: value }),
      ])
        expect([200, 204, 400]).toContain(status)
    }),
    { numRuns: 50 },
  )
})
