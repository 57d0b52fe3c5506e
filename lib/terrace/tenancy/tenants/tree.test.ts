import Big from 'big.js'
import { expect } from 'vitest'
import { metrics } from '@/config/metrics'
import { DAY, fromNow } from '@/lib/terrace/foundation/core/time'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { listMembers } from '@/lib/terrace/identity/members/list-members'
import { ownerEmails } from '@/lib/terrace/identity/members/owner-emails'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { deleteWorkspace } from '@/lib/terrace/management/archives/own-workspace'
import { changePlan } from '@/lib/terrace/management/billing/change-plan'
import {
  pauseTenant,
  removeTenant,
  resumeTenant,
} from '@/lib/terrace/management/console/manage-tenants'
import { examine } from '@/lib/terrace/management/doctor/examine'
import { getRollUp } from '@/lib/terrace/management/metrics/roll-up'
import { checkSlug } from '@/lib/terrace/management/provisioning/check-slug'
import { purgeDeleted } from '@/lib/terrace/management/tenants/delete-tenant'
import { setParent } from '@/lib/terrace/management/tenants/set-parent'
import { createSubTenant } from '@/lib/terrace/management/tenants/sub-tenants'
import { downtimeOf } from '@/lib/terrace/tenancy/downtime/downtime'
import { unique } from '@/tests/support/database'
import {
  callerOf,
  codesOf,
  fresh,
  makeMember,
  makeOwner,
  operate,
  valueOf,
} from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addManyRows, addNamed } from '@/tests/support/rows'
import { test } from '@/tests/support/stripe/provider-fixture'

const { sql } = setUpInstallation()

/** A company with two regions, and a shop in the north. Each has an owner of its own. */
async function makeTree() {
  const make = (parent, name) =>
    makeOwner({
      name,
      isolation: 'pooled',
      parentId: parent?.tenant.id,
      populate: addManyRows(1),
    })
  const company = await make(undefined, 'Company')
  const [north, south] = [await make(company, 'North'), await make(company, 'South')]
  return { company, north, south, shop: await make(north, 'Shop') }
}

async function reach(tree, { account }) {
  const callers = await Promise.all(
    Object.values(tree).map(({ tenant }) => callerOf(tenant, account)),
  )
  return Object.keys(tree).filter((_, index) => callers[index].permissions.size > 0)
}
const statuses = async (tree) =>
  (await Promise.all(Object.values(tree).map(({ tenant }) => fresh(tenant))))
    .map((each) => each?.status)
    .join(' ')

test('members reach down with their roles, and never up or sideways', async () => {
  const tree = await makeTree()
  expect(await reach(tree, tree.company)).toEqual(['company', 'north', 'south', 'shop'])
  expect(await reach(tree, tree.north)).toEqual(['north', 'shop'])
  expect(await reach(tree, tree.shop)).toEqual(['shop'])

  const viewer = await callerOf(
    tree.shop.tenant,
    (await makeMember(tree.company.tenant, 'viewer')).account,
  )
  valueOf(await listMembers(viewer))
  expect(codesOf(await addNamed(viewer, 'No'))).toEqual(['forbidden'])
})

test('moving a branch changes access and plan at once, and a cycle is refused', async () => {
  const tree = await makeTree()
  const { company, north, south, shop } = tree
  expect(codesOf(await setParent(company, shop.tenant.id))).toEqual(['tree.cycle'])
  const crossing = await Promise.all([
    setParent(north, south.tenant.id),
    setParent(south, north.tenant.id),
  ])
  expect(crossing.flatMap(codesOf)).toEqual(['tree.cycle'])

  const other = await makeOwner({ plan: 'free', isolation: 'pooled' })
  valueOf(await setParent(south, company.tenant.id))
  valueOf(await setParent(north, other.tenant.id))
  expect(await reach(tree, company)).toEqual(['company', 'south'])
  expect(await reach(tree, other)).toEqual(['north', 'shop'])
  expect(await fresh(shop.tenant)).toMatchObject({
    plan: 'free',
    ancestorIds: [other.tenant.id, north.tenant.id],
  })
})

test("a sub-tenant with no owner takes its root's when it leaves the tree", async () => {
  const owner = await makeOwner({ plan: 'enterprise', isolation: 'pooled' })
  const shop = valueOf(await createSubTenant(owner, { name: 'Shop', slug: unique('shop') }))
  expect(codesOf(await changePlan(await callerOf(shop, owner.account), { plan: 'free' }))).toEqual([
    'tree.planIsInherited',
  ])
  valueOf(await setParent({ ...owner, tenant: shop }, null))
  expect(await ownerEmails(shop.id)).toEqual([owner.account.email])
})

test("a parent's figures are the sum over its branch", async () => {
  const { company, north, shop } = await makeTree()
  const [all, part] = [valueOf(await getRollUp(company)), valueOf(await getRollUp(north))]
  const one = await withTenant(shop.tenant, (db) => metrics.measure(db, 'USD'))

  expect(all.rows.map(({ name }) => name)).toEqual(['Company', 'North', 'Shop', 'South'])
  const times = (count) =>
    Object.fromEntries(
      Object.entries(one).map(([name, value]) => [name, Big(value).times(count).toFixed()]),
    )
  expect(times(1)).not.toEqual(times(0))
  expect([all.total, part.total]).toEqual([times(4), times(2)])
  expect(valueOf(await getRollUp(shop))).toBeUndefined()
})

test('pausing and deleting cover descendants, and lifting restores what each had', async () => {
  const tree = await makeTree()
  const [company, north, south] = [tree.company.tenant, tree.north.tenant, tree.south.tenant]
  await operate(pauseTenant, { slug: north.slug, message: 'Stocktaking' })
  expect(await downtimeOf(await fresh(tree.shop.tenant))).toMatchObject({
    reason: 'paused',
    note: 'Stocktaking',
  })
  await operate(removeTenant, south)
  await operate(removeTenant, company)
  expect(await statuses(tree)).toBe('deleted deleted deleted deleted')
  expect(codesOf(await resumeTenant(systemOperator(), south))).toEqual(['tenant.parentDeleted'])

  await operate(resumeTenant, company)
  expect(await statuses(tree)).toBe('active paused deleted paused')
})

test('a deleted branch is purged everywhere after 30 days, and not before', async () => {
  const root = await makeOwner({ plan: 'enterprise' })
  const inside = await makeOwner({ parentId: root.tenant.id })
  const pooled = await makeOwner({
    parentId: root.tenant.id,
    isolation: 'pooled',
    shard: 'main',
    populate: addManyRows(1),
  })
  const ageTo = async (days) => {
    await sql('UPDATE control.tenants SET deleted_at = $1 WHERE id = $2', [
      fromNow(-days * DAY),
      root.tenant.id,
    ])
    await purgeDeleted.run()
    return statuses({ root, inside, pooled })
  }
  valueOf(await deleteWorkspace(root, root.tenant))

  expect(await ageTo(29)).toBe('deleted deleted deleted')
  expect(codesOf(await checkSlug(root.tenant.slug))).toEqual(['slug.taken'])
  expect((await ageTo(31)).trim()).toBe('')
  expect(
    await sql('SELECT FROM pg_database WHERE datname = $1', [root.tenant.placement.shard.database]),
  ).toEqual([])
  expect(
    await sql('SELECT FROM pooled.stored_files WHERE data_key = terrace.tag($1)', [
      pooled.tenant.placement.dataKey(),
    ]),
  ).toEqual([])
  expect(await examine()).toEqual([])
})
