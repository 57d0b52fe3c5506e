import { expect, test, vi } from 'vitest'
import { getMigrations } from '@/lib/terrace/management/console/migrations'
import { added } from '@/tests/support/added-migrations'
import { makeOwner, operate } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { migrateTenants } from './migrate-tenants'
import { migrationStatus } from './migration-status'
import { toMigration } from './read-migrations'

vi.mock('./read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

setUpInstallation()

test('a migration dated before one that tenants have is named as pending, and applied', async () => {
  added.push(toMigration('91_product', 'CREATE TABLE product_things ()'))
  const [first, second] = [(await makeOwner()).tenant.slug, (await makeOwner()).tenant.slug]
  added.unshift(toMigration('90_platform', 'CREATE TABLE platform_things ()'))
  const behind = async () => (await migrationStatus()).tenants.behind
  const pending = ['90_platform']
  expect(await behind()).toMatchObject([{ pending }, { pending }])

  expect(await migrateTenants({ tenant: first })).toEqual([{ slug: first, applied: pending }])
  expect(await behind()).toMatchObject([{ slug: second, pending }])
  expect((await operate(getMigrations)).migrations.slice(-2)).toEqual([
    { name: '91_product', tenants: 2 },
    { name: '90_platform', tenants: 1 },
  ])

  await migrateTenants()
  expect(await behind()).toEqual([])
})
