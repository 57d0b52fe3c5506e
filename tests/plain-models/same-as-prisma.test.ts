import fc from 'fast-check'
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest'
import { isolations } from '@/lib/terrace/foundation/db/placement'
import { migrateTenants } from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { setMigrations } from '@/tests/support/added-migrations'
import { fresh, makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { changes } from './calls/changes'
import { creates } from './calls/creates'
import { raw } from './calls/raw'
import { readEverything, reads } from './calls/reads'
import { compare } from './compare'
import { migrationSql, openPlainDatabase } from './plain-database'
import { values } from './values'

vi.mock('@/lib/db/generated/tenant/client', async () =>
  (await import('./generate-client')).generateClient(),
)
vi.mock('@/lib/terrace/tenancy/migrations/read-migrations', async (original) =>
  (await import('@/tests/support/added-migrations')).withAdded(original),
)

setUpInstallation()

const calls = { ...creates, ...changes, ...reads, ...raw }

/** Classes, Prisma's codes, SQLSTATEs and constraints that a run must meet. */
const ERRORS = [
  ...['PrismaClientKnownRequestError', 'PrismaClientValidationError'],
  ...['P2000', 'P2002', 'P2003', 'P2010', 'P2020', 'P2025', 'P2039', '23502'],
  ...['Writer_pkey', 'Motif_pkey', 'GuildSeat_pkey', 'Writer_email_key', 'Essay_writerId_slug_key'],
  ...['Essay_writerId_fkey', 'Essay_shelfId_fkey', 'GuildSeat_writerId_fkey'],
  ...['GuildSeat_guildCode_fkey', 'GuildDuty_writerId_guildCode_fkey', 'Writer_score_check'],
]

/** Every kind of call, once for each of the two tenants, with its own values and in any order. */
const round = fc
  .tuple(
    ...[0, 1].flatMap((side) =>
      Object.keys(calls).map((name) =>
        fc.record({ side: fc.constant(side), name: fc.constant(name), drawn: values }),
      ),
    ),
  )
  .chain((steps) => fc.shuffledSubarray(steps, { minLength: steps.length }))
  .map((steps) => Object.assign(steps, { [fc.toStringMethod]: () => `${steps.length} calls` }))

// At each level one tenant is migrated to the models, and the other is made with them.
const migrated = {}

beforeAll(async () => {
  await setMigrations()
  for (const isolation of isolations) migrated[isolation] = (await makeOwner({ isolation })).tenant
  await setMigrations(migrationSql)
  expect((await migrateTenants()).filter(({ error }) => error)).toEqual([])
})

describe.each(isolations)('at the %s level', (isolation) => {
  const succeeded = new Set()
  const errors = new Set()

  test('two tenants get the results and errors that plain Prisma gets', async () => {
    const pairs = []
    for (const tenant of [
      await fresh(migrated[isolation]),
      (await makeOwner({ isolation })).tenant,
    ]) {
      const plain = await openPlainDatabase()
      onTestFinished(() => plain.$disconnect())
      pairs.push({ tenant, plain })
    }

    const property = fc.asyncProperty(round, async (steps) => {
      for (const { side, name, drawn } of steps) {
        const { error } = await compare(pairs[side], name, calls[name], drawn)
        if (error) Object.values(error).forEach((kind) => errors.add(kind))
        else succeeded.add(name)
      }
      for (const pair of pairs)
        expect(await compare(pair, 'every row', readEverything)).toHaveProperty('result')
    })
    // Each round goes on from the rows of the last, so a failing one cannot be shrunk.
    await fc.assert(property, { numRuns: 5, endOnFailure: true, unbiased: true })
  })

  test('every kind of call has succeeded, and every kind of error has occurred', () => {
    expect(Object.keys(calls).filter((name) => !succeeded.has(name))).toEqual([])
    expect(ERRORS.filter((kind) => !errors.has(kind))).toEqual([])
  })
})
