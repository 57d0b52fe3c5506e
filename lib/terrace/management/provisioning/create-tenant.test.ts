import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { lifecycleHooks } from '@/config/lifecycle'
import { capacity } from '@/config/tenancy/limits'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { discardAbandoned } from '@/lib/terrace/management/lifecycle/discard-tenant'
import { renameTenant } from '@/lib/terrace/management/tenants/rename-tenant'
import { tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import { unique } from '@/tests/support/database'
import { runDoomed } from '@/tests/support/doomed'
import { codesOf, makeOwner, tenantWanted, valueOf } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { addRow } from '@/tests/support/rows'
import { checkSlug } from './check-slug'
import { createTenant } from './create-tenant'

const { sql } = setUpInstallation()

const populate = addRow('First')
beforeAll(() => makeOwner({ isolation: 'pooled', populate }).then(() => undefined))

/** Everything that a tenant can leave behind. */
function inventory() {
  return sql(`
    SELECT nspname::text AS item FROM pg_namespace WHERE nspname LIKE 't\\_%'
    UNION ALL SELECT datname::text FROM pg_database, control.installation WHERE datname LIKE 'terrace_' || id || '%'
    UNION ALL SELECT slug FROM control.tenants
    UNION ALL SELECT name FROM control.shards
    UNION ALL SELECT email FROM control.accounts
    UNION ALL SELECT id::text FROM control.members
    UNION ALL SELECT tenant_id::text FROM terrace.placements
    UNION ALL SELECT id::text FROM pooled.stored_files
    ORDER BY 1`)
}

function addHook(hook) {
  lifecycleHooks.push({ name: 'test', ...hook })
  onTestFinished(() => void lifecycleHooks.pop())
}

const refuse = () => Promise.reject(new Error('refused'))

async function dieAt(step, isolation) {
  const slug = unique('doomed')
  expect(await runDoomed('sign-up', slug, isolation, step)).toBe('SIGKILL')
  return slug
}

describe.each(['schema', 'database', 'pooled'])('at the %s level', (isolation) => {
  test('a hook that fails cancels the sign-up, and hooks may undo their work', async () => {
    const before = await inventory()
    const purged = vi.fn()
    addHook({ created: refuse, purged })
    expect(codesOf(await createTenant(tenantWanted({ isolation, populate })))).toEqual([
      'tenant.hookFailed',
    ])
    expect(purged).toHaveBeenCalledOnce()
    expect(await inventory()).toEqual(before)
  })

  test('a failure in the last step leaves nothing', async () => {
    const before = await inventory()
    await expect(
      createTenant(tenantWanted({ isolation, populate, founder: refuse })),
    ).rejects.toThrow('refused')
    expect(await inventory()).toEqual(before)
  })

  test.each(['database', 'schema', 'hooks', 'commit'])(
    'dying at %s frees the name, and is cleared away',
    async (step) => {
      const before = await inventory()
      const slug = await dieAt(step, isolation)
      expect(await inventory()).not.toEqual(before)
      expect(await tenantBySlug(slug)).toBeUndefined()
      await expect.poll(async () => (await checkSlug(slug)).ok).toBe(true)

      await discardAbandoned()
      expect(await inventory()).toEqual(before)
    },
  )
})

test('the next sign-up takes over the name of one that died, and none of its rows', async () => {
  const slug = await dieAt('owner', 'schema')
  const tenant = valueOf(await createTenant(tenantWanted({ slug })))
  expect(await withTenant(tenant, (db) => db.storedFile.count())).toBe(0)
})

test('sign-ups that race for one name give one tenant, and refuse the rest', async () => {
  const slug = unique('race')
  const results = await Promise.all(
    [1, 2, 3, 4, 5, 6].map(() => createTenant(tenantWanted({ slug }))),
  )
  expect(results.flatMap(codesOf)).toEqual(Array(5).fill('slug.taken'))
})

test('a tenant that is being made holds its name, but cannot be reached', async () => {
  const seen = []
  addHook({
    created: async ({ slug }) =>
      seen.push(await tenantBySlug(slug), codesOf(await checkSlug(slug))),
  })
  await makeOwner()
  expect(seen).toEqual([undefined, ['slug.taken']])
})

test('the number of dedicated databases holds under a race', async () => {
  vi.spyOn(capacity, 'dedicatedDatabases', 'get').mockReturnValue(2)
  const results = await Promise.all(
    [1, 2, 3, 4].map(() => createTenant(tenantWanted({ plan: 'enterprise' }))),
  )
  expect(results.flatMap(codesOf)).toEqual(['tenant.noDatabaseLeft', 'tenant.noDatabaseLeft'])
})

test('a hook that fails cancels a rename', async () => {
  const owner = await makeOwner()
  valueOf(await renameTenant(owner, { name: 'Second' }))
  addHook({ renamed: refuse })
  expect(codesOf(await renameTenant(owner, { name: 'Third' }))).toEqual(['tenant.hookFailed'])
  expect((await tenantBySlug(owner.tenant.slug)).name).toBe('Second')
})
