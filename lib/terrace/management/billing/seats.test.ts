import { expect, test } from 'vitest'
import { withControl } from '@/lib/terrace/foundation/db/control'
import { planOf } from '@/lib/terrace/tenancy/plans/plan'
import { priceOf } from '@/lib/terrace/tenancy/plans/prices'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { getSeatPrice } from './seats'

setUpInstallation()

test("a seat's price, which is cached, follows the subscription", async () => {
  const owner = await makeOwner()
  const { id: tenantId, plan } = owner.tenant
  const price = async () => (await getSeatPrice(owner)).value
  const where = { tenantId }
  expect(await price()).toBeUndefined()

  const data = { tenantId, customer: 'cus_test', plan, seats: 2 }
  await withControl((db) => db.billing.create({ data }))
  expect(await price()).toEqual(priceOf(planOf({ plan }), 'month'))
  expect(await price()).toBeDefined()

  await withControl((db) => db.billing.update({ where, data: { seats: null } }))
  expect(await price()).toBeUndefined()
})
