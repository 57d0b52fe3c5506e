import { beforeAll, expect, test } from 'vitest'
import { terrace as run } from '@/tests/support/cli'
import { createDatabase, query } from '@/tests/support/database'

let DATABASE_URL
beforeAll(async () => void (DATABASE_URL = await createDatabase()))

const terrace = (line, env?) =>
  run(line.split(' '), { DATABASE_URL, NODE_ENV: 'production', ...env })

test('a dry run changes nothing, and three migrations at once all succeed', async () => {
  expect((await terrace('migrate --dry-run')).json.control.pending).not.toEqual([])
  expect(await query(DATABASE_URL, "SELECT FROM pg_namespace WHERE nspname = 'control'")).toEqual(
    [],
  )

  const runs = await Promise.all([1, 2, 3].map(() => terrace('migrate --yes')))
  expect(runs.map(({ code }) => code)).toEqual([0, 0, 0])
  expect((await terrace('migrate status')).json).toMatchObject({
    control: { pending: [] },
    tenants: { behind: [] },
  })
})

test('a tenant is created, shown and listed', async () => {
  const { json } = await terrace(
    'tenant create acme --name Acme --owner Owner@example.com --plan pro',
  )
  expect(json).toEqual({
    ...{
      slug: 'acme',
      name: 'Acme',
      plan: 'pro',
      status: 'active',
      isolation: 'schema',
      shard: 'main',
    },
    id: expect.any(String),
    schema: expect.stringMatching(/^t_[0-9a-f]{32}$/),
    parent: null,
    server: 'main',
  })
  expect((await terrace('tenant show acme')).json).toEqual(json)
  expect((await terrace('tenant list')).json).toEqual([json])
})

test.each([
  ['tenant create Acme2 --name A --owner a@example.com', /lower-case/],
  ['tenant create acme --name A --owner a@example.com', /taken/],
  ['tenant create fine --name A --owner nobody', /owner: Enter an email address/],
  ['tenant create fine --name A --owner a@example.com --plan gold', /free, pro, enterprise/],
  ['tenant show nobody', /no tenant “nobody”/],
  ['tenant export acme --out no/such.gz', /no folder no\./],
  ['tenant restore .', /is a folder/],
  ['migrate --tenant nobody --tenant acme', /no tenant "nobody"/],
  ['seed --tenants many', /whole number/],
])('%s fails, and says why', async (line, reason) => {
  expect(await terrace(line)).toMatchObject({
    code: 1,
    json: { error: expect.stringMatching(reason) },
  })
})

test('seeding skips tenants that exist, and makes no password or mail', async () => {
  const before = await query(DATABASE_URL, 'SELECT id FROM graphile_worker.jobs')
  await terrace('seed --tenants 2')
  expect((await terrace('seed --tenants 3')).json).toMatchObject({ created: 1, skipped: 2 })
  expect(
    await query(DATABASE_URL, 'SELECT FROM control.accounts WHERE password_hash IS NOT NULL'),
  ).toEqual([])
  expect(await query(DATABASE_URL, 'SELECT id FROM graphile_worker.jobs')).toEqual(before)
})

test('production never falls back on the embedded database', async () => {
  expect((await terrace('tenant list', { DATABASE_URL: '' })).json.error).toBe(
    'DATABASE_URL is not set.',
  )
})
