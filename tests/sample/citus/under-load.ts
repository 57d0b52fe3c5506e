import { setTimeout as sleep } from 'node:timers/promises'
import { expect } from 'vitest'
import { isUnavailable } from '@/lib/terrace/foundation/core/unavailable'
import { withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import { unique } from '@/tests/support/database'

/** Runs `work` while the tenant writes and reads, and checks that each write is kept once. */
export async function underLoad(stale, work) {
  const prefix = unique('write')
  const acknowledged = []
  const read = async () => {
    const where = { name: { startsWith: prefix } }
    const rows = await withTenant(stale, (db) => db.customer.findMany({ where }), {
      readOnly: true,
    })
    return rows.map(({ name }) => name).sort()
  }
  async function step() {
    const name = unique(prefix)
    await withTenant(stale, (db) => db.customer.create({ data: { name } })).then(
      () => acknowledged.push(name),
      (error) => (isUnavailable(error) ? undefined : Promise.reject(error)),
    )
    const expected = [...acknowledged]
    expect(await read()).toEqual(expect.arrayContaining(expected))
  }
  let isRunning = true
  const loops = [1, 2].map(async () => {
    while (isRunning) await step().then(() => sleep(30))
  })
  await Promise.all([...loops, work().finally(() => (isRunning = false))])
  const count = acknowledged.length
  await step()
  expect(acknowledged).toHaveLength(count + 1)
  expect(await read()).toEqual(acknowledged.sort())
}
