import { setImmediate } from 'node:timers/promises'
import { expect, test, vi } from 'vitest'
import { makeOwner } from '@/tests/support/factories'
import { setUpInstallation } from '@/tests/support/installation'
import { withTenant } from './with-tenant'

vi.mock('@/config/prisma', () => ({
  extendPrisma: (prisma) =>
    prisma.$extends({
      client: {
        $transaction(...args) {
          const attempt = () => this.$parent.$transaction(...args)
          return attempt().catch(attempt)
        },
      },
    }),
}))

setUpInstallation()

test("an extension that retries $transaction cannot take another unit's turn", async () => {
  const tenants = [(await makeOwner()).tenant, (await makeOwner()).tenant]
  const schemaOf = async (db) => (await db.$queryRaw`SELECT current_schema()::text AS name`)[0].name
  let attempts = 0
  const failing = async () => {
    attempts++
    await setImmediate()
    throw new Error('stop')
  }

  for (let round = 0; round < 10; round++) {
    const [failure, ...schemas] = await Promise.all([
      withTenant(tenants[0], failing).catch(({ message }) => message),
      ...tenants.map((each) => withTenant(each, schemaOf)),
    ])
    expect(failure).toBe('stop')
    expect(schemas).toEqual(tenants.map(({ placement }) => placement.schema))
  }
  expect(attempts).toBe(10)
})
