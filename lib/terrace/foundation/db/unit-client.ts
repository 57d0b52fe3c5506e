import { PrismaPg } from '@prisma/adapter-pg'
import pg from 'pg'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { type BaseClient, createBaseClient } from './base-client'
import { PLACEHOLDER, type TenantTransaction } from './tenant-transaction'

// One Prisma client serves every unit of work on every shard. Prisma cannot be told which
// connection to use, and takes one from its pool. So units start in turn, and during a unit's turn
// that pool holds its transaction and nothing else. A turn waits for no I/O.

const ignore = (): void => undefined

class Handover extends pg.Pool {
  readonly client = createBaseClient(new PrismaPg(this, { schema: PLACEHOLDER }))
  turn = Promise.resolve()
  take?: () => TenantTransaction

  override connect(): Promise<pg.PoolClient> {
    const transaction = this.take?.()
    if (!transaction) throw new Error('Tenant data can be reached only inside withTenant')
    const query = transaction.query.bind(transaction)
    // Of all that a connection can do, Prisma uses only this.
    const connection = { query, on: ignore, removeListener: ignore, release: ignore }
    return Promise.resolve(connection as unknown as pg.PoolClient)
  }
}

const handover = singleton('handover', () => new Handover())

/** `start` must call the client's `$transaction` at once, which then runs on `transaction`. */
export async function runOn<T>(
  transaction: TenantTransaction,
  start: (client: BaseClient) => Promise<T>,
): Promise<T> {
  const pool = handover()
  const before = pool.turn
  let pass = ignore
  pool.turn = new Promise((resolve) => (pass = resolve))
  await before

  function take(): TenantTransaction {
    if (pool.take === take) pool.take = undefined
    pass()
    return transaction
  }
  pool.take = take
  try {
    return await start(pool.client)
  } finally {
    take() // In case Prisma has refused to start.
  }
}
