import { inspect } from 'node:util'
import { expect } from 'vitest'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { readKeys, rewindSequences } from './plain-database'
import { withKeys } from './values'

function describeError(error) {
  const { originalCode, originalMessage } =
    error.meta?.driverAdapterError?.cause ?? error.cause ?? {}
  return {
    class: error.constructor.name,
    code: error.code,
    sqlState: originalCode,
    constraint: /constraint "([^"]+)"/.exec(originalMessage)?.[1],
  }
}

const settle = (promise) =>
  promise.then(
    (result) => ({ outcome: { result } }),
    (error) => ({ outcome: { error: describeError(error) }, message: error.message }),
  )

/** Makes one call on a tenant and on its plain database. Returns the outcome, which must be the same. */
export async function compare({ tenant, plain }, name, call, drawn?) {
  const keys = await readKeys(plain)
  const values = drawn && withKeys(drawn, keys)
  const [expected, actual] = await Promise.all([
    settle(call(plain, values)),
    settle(withTenant(tenant, (db) => call(db, values))),
  ])

  const story = inspect({ name, values, plain: expected.message, tenant: actual.message })
  expect(actual.outcome, story).toStrictEqual(expected.outcome)

  // The one accepted difference. A pooled tenant's counter is rolled back with a call that fails,
  // whereas a sequence has used up its numbers.
  if (expected.outcome.error && tenant.placement.isolation === 'pooled')
    await rewindSequences(plain, keys)
  return expected.outcome
}
