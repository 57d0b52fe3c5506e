import { randomUUID } from 'node:crypto'
import fc from 'fast-check'
import { beforeAll, expect, test, vi } from 'vitest'
import { z } from 'zod'
import { fromNow, HOUR } from '@/lib/terrace/foundation/core/time'
import { control, withControl } from '@/lib/terrace/foundation/db/control'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import {
  byName,
  encodeCursor,
  inIdOrder,
  newestFirst,
  oldestFirst,
} from '@/lib/terrace/foundation/input/paging'
import { ok } from '@/lib/terrace/foundation/results/result'
import { keyCaller } from '@/lib/terrace/identity/api-keys/key-caller'
import { systemCaller } from '@/lib/terrace/kernel/access/caller'
import { tenantQuery } from '@/lib/terrace/kernel/operations/tenant-operation'
import { addShard } from '@/lib/terrace/management/console/shards'
import { setParent } from '@/lib/terrace/management/tenants/set-parent'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'
import { addFarServer, query, unique } from '@/tests/support/database'
import {
  codesOf,
  makeMember,
  makeOwner,
  operate,
  signedIn,
  valueOf,
} from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { makeKey } from '@/tests/support/rest'
import { addRow } from '@/tests/support/rows'
import { startProxy } from '@/tests/support/tcp-proxy'
import { acrossSubTenants } from './across-sub-tenants'

setUpInstallation()

const listFiles = (order, permission = 'workspace.read') =>
  tenantQuery({
    permission,
    input: z.object(order.input),
    run: async ({ db }, input) =>
      ok(await order.page(input, (window) => db.storedFile.findMany(window))),
  })
const across = (order, permission?) => acrossSubTenants(listFiles(order, permission), order)

let company, north, south, shop, proxy, farDatabase
beforeAll(async () => {
  proxy = await startProxy((await addFarServer()).DATABASE_SERVER_FAR)
  process.env.DATABASE_SERVER_FAR = proxy.url
  farDatabase = new URL(unique('far'), proxy.url)
  await operate(addShard, { name: 'far', server: 'far', database: farDatabase.pathname.slice(1) })
  const make = (name, parent?, place = { isolation: 'pooled', shard: 'main' }) =>
    makeOwner({ name, parentId: parent?.tenant.id, populate: addRow(name), ...place })
  company = await make('Company')
  north = await make('North', company)
  south = await make('South', company, { isolation: 'schema', shard: 'far' })
  shop = await make('Shop', north)
  return () => proxy.close()
})

const change = ({ tenant }, data) =>
  withControl((db) => db.tenant.update({ where: { id: tenant.id }, data }))

async function seenBy(caller, input?, permission?) {
  const { data, leftOut } = valueOf(await across(oldestFirst, permission)(caller, input))
  return [
    ...data.map(({ name }) => name),
    ...leftOut.map(({ name, reason }) => `${name}: ${reason}`),
  ]
}

test('a member lists the rows below, each with its tenant, and none from above or beside', async () => {
  expect(await seenBy(signedIn(company))).toEqual(['Company', 'North', 'South', 'Shop'])
  expect(await seenBy(systemCaller(north.tenant))).toEqual(['North', 'Shop'])
  const { id, slug } = shop.tenant
  expect(
    valueOf(await across(newestFirst)(signedIn(north))).data.map(({ tenant }) => tenant),
  ).toEqual([
    { id, slug, name: 'Shop', url: `https://${slug}.example.test` },
    expect.objectContaining({ name: 'North' }),
  ])
  expect(await control().nonMember.count({ where: { tenantId: id } })).toBe(0)
})

test('a forged cursor reaches no other tenant, and a malformed one is refused', async () => {
  const start = encodeCursor(['after', new Date(0), randomUUID()])
  expect(await seenBy(signedIn(north), { cursor: `${start}.${south.tenant.id}` })).toEqual([
    'North',
    'Shop',
  ])
  for (const cursor of [
    start,
    `${start}.south`,
    `x.${south.tenant.id}`,
    `${start}.${south.tenant.id}.x`,
    '',
  ])
    expect(codesOf(await across(oldestFirst)(signedIn(north), { cursor }))).toEqual([
      'input.cursor',
    ])
})

test('a key, a token, single sign-on and support access stop at their own tenant', async () => {
  for (const caller of [
    await keyCaller(north.tenant, await makeKey(north, 'admin')),
    north,
    signedIn(north, { account: undefined, memberId: north.memberId }),
    { ...signedIn(north), support: {} },
  ])
    expect(await seenBy(caller)).toEqual(['North', 'Shop: forbidden'])
})

test('the permission must hold in each tenant, and roles are read afresh below', async () => {
  const viewer = signedIn(await makeMember(north.tenant, 'viewer'))
  expect(codesOf(await across(oldestFirst, 'audit.read')(viewer))).toEqual(['forbidden'])
  const admin = signedIn(await makeMember(north.tenant, 'admin'))
  expect(await seenBy(admin, {}, 'audit.read')).toEqual(['North', 'Shop'])
  await withControl((db) =>
    db.member.update({ where: { id: admin.memberId }, data: { isActive: false } }),
  )
  expect(await seenBy(admin, {}, 'audit.read')).toEqual(['North', 'Shop: forbidden'])
})

test.each([
  ['paused', { status: 'paused' }],
  ['deleted', { status: 'deleted' }],
  ['updating', { schemaVersion: 0 }],
  ['needsSso', { requiresSso: true }],
  ['needsSecondFactor', { requiresSecondFactor: true }],
  ['tooOld', { maxSignInHours: 1 }],
])('a sub-tenant is left out and named as %s', async (reason, data) => {
  await change(shop, data)
  const seen = await seenBy(signedIn(north, { createdAt: fromNow(-2 * HOUR) }))
  await change(shop, Object.fromEntries(Object.keys(data).map((key) => [key, shop.tenant[key]])))
  expect(seen).toEqual(['North', `Shop: ${reason}`])
})

test('sub-tenants whose turn comes after the time limit are named as unreachable', async () => {
  const slow = tenantQuery({
    permission: 'workspace.read',
    input: z.object(byName.input),
    async run() {
      vi.setSystemTime(fromNow(HOUR))
      return ok({ data: [], nextCursor: null, previousCursor: null })
    },
  })
  const page = await acrossSubTenants(slow, byName)(signedIn(north)).finally(vi.useRealTimers)
  expect(valueOf(page).leftOut).toMatchObject([{ name: 'Shop', reason: 'unreachable' }])
})

test('a tenant’s cached record says whether it has sub-tenants', async () => {
  const hasAny = async () => (await tenantById(shop.tenant.id)).hasSubTenants
  expect(await hasAny()).toBe(false)
  const { tenant } = await makeOwner({
    isolation: 'pooled',
    shard: 'main',
    parentId: shop.tenant.id,
  })
  expect(await hasAny()).toBe(true)
  valueOf(await setParent(systemCaller(tenant), null))
  expect(await hasAny()).toBe(false)
})

test('a list in another order, or by a name without the collation, is an error', async () => {
  expect(() => acrossSubTenants(listFiles(byName), newestFirst)).toThrow(/this order's `input`/)
  for (const name of ['Bar 2', 'Bar 10']) await withTenant(shop.tenant, addRow(name))
  await expect(across(byName)(signedIn(north))).rejects.toThrow(/terrace\.names/)
})

test('paging forwards and back shows each row once and in order, whatever is tied', async () => {
  const tenants = [company, north, south, shop].map(({ tenant }) => tenant)
  for (const [url, { tenant }] of [
    [process.env.DATABASE_URL, shop],
    [farDatabase, south],
  ])
    await query(
      url,
      `ALTER TABLE "${tenant.placement.schema}".stored_files ALTER name TYPE text COLLATE terrace.names`,
    )

  // In order. The two spellings of Ärzte are equal to a collator, and PostgreSQL then compares bytes.
  const names = ['acme', 'Acme', 'A\u0308rzte', '\u00c4rzte', 'Bar 2', 'Bar 10', 'NULL', 'z","\\']
  const ids = [...'09af'].map((digit) => `${digit}0000000-0000-4000-8000-000000000000`)
  const orders = [
    [byName, ({ name }) => names.indexOf(name)],
    [oldestFirst, ({ createdAt }) => createdAt.getTime()],
    [newestFirst, ({ createdAt }) => createdAt.getTime()],
    [inIdOrder(z.uuid()), () => 0],
  ]
  const row = fc.record({
    id: fc.constantFrom(...ids),
    name: fc.constantFrom(...names),
    createdAt: fc.constantFrom(new Date(1), new Date(2)),
  })
  const rows = fc.uniqueArray(row, { selector: ({ id }) => id, size: 'max', maxLength: ids.length })
  const labels = (list) => list.map(({ id, tenant }) => `${id} ${tenant.id}`)

  async function check([order, rank], held, limit) {
    for (const [index, tenant] of tenants.entries()) {
      await withTenant(tenant, async (db) => {
        await db.storedFile.deleteMany()
        await db.storedFile.createMany({
          data: held[index].map((each) => ({ ...each, type: '', size: 0 })),
        })
      })
    }
    const sortKey = (each) => `${rank(each)} ${each.id}`
    const expected = tenants
      .flatMap((tenant, index) => held[index].map((each) => ({ ...each, tenant })))
      .sort(
        (a, b) =>
          (order.ascending ? 1 : -1) * sortKey(a).localeCompare(sortKey(b)) ||
          a.tenant.id.localeCompare(b.tenant.id),
      )

    const read = async (cursor?) =>
      valueOf(await across(order)(signedIn(company), { cursor, limit }))
    const pages = [await read()]
    while (pages.at(-1).nextCursor) pages.push(await read(pages.at(-1).nextCursor))
    expect(labels(pages.flatMap(({ data }) => data))).toEqual(labels(expected))
    const back = [pages.at(-1)]
    while (back[0].previousCursor) back.unshift(await read(back[0].previousCursor))
    expect(back).toEqual(pages)
  }

  for (const order of orders) {
    // The last tenant is a copy of the first.
    const held = fc.tuple(rows, rows, rows).map((each) => [...each, each[0]])
    const property = fc.asyncProperty(held, fc.integer({ min: 1, max: 5 }), (...args) =>
      check(order, ...args),
    )
    await fc.assert(property, { numRuns: 4 })
  }
})

test('a sub-tenant whose server is down is named, and the others are listed', async () => {
  await proxy.close()
  expect(valueOf(await across(oldestFirst)(signedIn(company))).leftOut).toMatchObject([
    { name: 'South', reason: 'unreachable' },
  ])
})
