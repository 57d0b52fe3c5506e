import { expect } from 'vitest'
import { control } from '@/lib/terrace/foundation/db/control'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import { addShard, changeShard, removeShard } from '@/lib/terrace/management/console/shards'
import { createTenant } from '@/lib/terrace/management/provisioning/create-tenant'
import { unique } from '@/tests/support/database'
import { codesOf, makeOwner, operate, tenantWanted } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { test } from '@/tests/support/stripe/provider-fixture'
import { mostRoom } from './placement-policy'
import { openRegions, readShards } from './shards'

const { sql } = setUpInstallation()

const add = (name, more = {}) => operate(addShard, { name, database: unique(name), ...more })
const place = async (wish = {}) => {
  const made = await createTenant(tenantWanted(wish))
  return made.ok ? made.value.placement.shard.name : codesOf(made)[0]
}

test('tenants go to the shard with most room in their region, until all are full', async () => {
  await operate(changeShard, { name: 'main', region: 'us', capacity: 1 })
  await add('eu1', { region: 'eu', capacity: 1 })
  await add('eu2', { region: 'eu', capacity: 2 })
  expect(await openRegions()).toEqual(['us', 'eu'])

  const racing = await Promise.all([1, 2, 3, 4].map(() => place({ region: 'eu' })))
  expect(racing.sort()).toEqual(['eu1', 'eu2', 'eu2', 'tenant.noRoom'])
  expect([await place({ shard: 'eu1' }), await place({ region: 'mars' })]).toEqual([
    'shard.full',
    'shard.noRegion',
  ])
  expect([await place(), await place()]).toEqual(['main', 'tenant.noRoom'])
  expect(await place({ isolation: 'pooled', region: 'us' })).toBe('main')
})

test('the policy can keep a plan to its own shards', async () => {
  const shards = await readShards(control())
  expect(mostRoom({ pro: ['eu2'] })({ plan: 'pro', isolation: 'schema' }, shards).name).toBe('eu2')
  expect(mostRoom({ pro: ['other'] })({ plan: 'pro', isolation: 'schema' }, shards)).toBeUndefined()
})

test("a reserved shard takes one customer's tenants, and nobody else's", async () => {
  await operate(changeShard, { name: 'main', capacity: 100 })
  const { tenant } = await makeOwner({ shard: 'main' })
  await add('silo', { reserve: tenant.slug })

  expect([await place(), await place({ shard: 'silo' })]).toEqual(['main', 'shard.reserved'])
  expect(await place({ parentId: tenant.id })).toBe('silo')
  expect(
    codesOf(await changeShard(systemOperator(), { name: 'main', reserve: tenant.slug })),
  ).toEqual(['shard.hasOthers'])
})

test('a shard is refused if it cannot be used, and removed only when empty', async () => {
  const [{ name: database }] = await sql('SELECT current_database() AS name')
  const refusal = async (operation, input) => codesOf(await operation(systemOperator(), input))[0]
  expect(await refusal(addShard, { name: 'again', database })).toBe('shard.twin')
  expect(await refusal(addShard, { name: 'eu1', database: 'other' })).toBe('shard.nameTaken')
  expect(await refusal(addShard, { name: 'lost', database, server: 'nowhere' })).toBe(
    'shard.noServer',
  )
  expect(await refusal(removeShard, { name: 'eu1' })).toBe('shard.notEmpty')

  await add('spare')
  await operate(removeShard, { name: 'spare' })
  expect(await place({ shard: 'spare' })).toBe('shard.unknown')
})
