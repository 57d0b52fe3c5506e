import { expect } from 'vitest'
import { control } from '@/lib/terrace/foundation/db/control'
import { findOrListAccount } from '@/lib/terrace/identity/accounts/accounts'
import { findTenants } from '@/lib/terrace/tenancy/tenants/tenant'
import { callerOf, codesOf, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { test } from '@/tests/support/stripe/provider-fixture'
import { seedFile } from './seed-file'

setUpInstallation()

const seed = {
  roles: [{ key: 'clerk', name: 'Clerk', permissions: ['members.manage'] }],
  tenants: [
    {
      slug: 'acme',
      name: 'Acmé',
      owner: 'Owner@Example.com',
      plan: 'pro',
      members: [{ email: 'clerk@example.com', roles: ['clerk'] }],
    },
    {
      slug: 'acme-north',
      name: 'North',
      owner: 'north@example.com',
      parent: 'acme',
      isolation: 'pooled',
    },
  ],
}
const run = (value) => seedFile(Buffer.from(JSON.stringify(value)))

test('every fault in a file is named by its place, and nothing is written', async () => {
  const tenants = [seed.tenants[0], { ...seed.tenants[1], slug: 'Bad Slug', parent: 'missing' }]
  expect((await run({ tenants })).problems.map(({ field }) => field)).toEqual([
    'tenants.0.members.0.roles',
    'tenants.1.slug',
    'tenants.1.parent',
  ])
  expect(codesOf(await run({ tenant: [] }))).toEqual(['input.unknownFields'])
  expect(codesOf(await seedFile(Buffer.from('{')))).toEqual(['seed.notJson'])
  expect(await findTenants()).toEqual([])
})

test('a file is safe to repeat, also as Windows saves it', async () => {
  expect(valueOf(await seedFile(Buffer.from(`\uFEFF${JSON.stringify(seed)}`, 'utf16le')))).toEqual({
    roles: 1,
    tenants: 2,
    members: 1,
  })
  expect(valueOf(await run(seed))).toEqual({ roles: 1, tenants: 0, members: 0 })

  const [acme, north] = await findTenants()
  const clerk = await callerOf(north, await findOrListAccount(control(), 'clerk@example.com'))
  expect([acme.name, north.plan]).toEqual(['Acmé', 'pro'])
  expect([...clerk.permissions]).toEqual(['workspace.read', 'members.read', 'members.manage'])
})
