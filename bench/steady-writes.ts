import { randomUUID } from 'node:crypto'
import { setTimeout as sleep } from 'node:timers/promises'
import { type TenantDb, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { timed } from './measure'

const [WRITERS, THINKING_TIME] = [2, 30]

/** A draft with three lines is inserted, updated, given another key and deleted. The last two cascade. */
function lifeOfADraft(customerId: string): ((db: TenantDb) => Promise<unknown>)[] {
  const [id, nextId] = [randomUUID(), randomUUID()]
  const line = { description: 'Sample work', quantity: 1, unitPrice: 1, amount: 1 }
  const lines = { createMany: { data: [1, 2, 3].map((position) => ({ ...line, position })) } }
  const data = { id, customerId, currency: 'USD', total: 3, dueOn: new Date(), lines }
  return [
    (db) => db.invoice.create({ data }),
    (db) => db.invoice.update({ where: { id }, data: { note: 'Changed' } }),
    (db) => db.invoice.update({ where: { id }, data: { id: nextId } }),
    (db) => db.invoice.delete({ where: { id: nextId } }),
  ]
}

/**
 * Writes steadily while `work` runs, and returns how long each write took. A write that fails
 * throws, and so does the next one on a row whose last write was lost.
 */
export async function writeDuring(
  find: () => Promise<Tenant>,
  work: () => Promise<unknown>,
): Promise<number[]> {
  const customer = await withTenant(await find(), (db) => db.customer.findFirstOrThrow())
  const times: number[] = []
  let isRunning = true
  async function write(): Promise<void> {
    while (isRunning)
      for (const step of lifeOfADraft(customer.id)) {
        times.push(await timed(async () => withTenant(await find(), step)))
        await sleep(THINKING_TIME)
      }
  }
  async function measure(): Promise<void> {
    await sleep(1000) // Warms up.
    times.length = 0
    await work().finally(() => (isRunning = false))
  }
  await Promise.all([measure(), ...Array.from({ length: WRITERS }, write)])
  return times
}
