import { AsyncLocalStorage } from 'node:async_hooks'
import { setTimeout as sleep } from 'node:timers/promises'
import type { Prisma } from '@/lib/db/generated/tenant/client'
import { traced } from '@/lib/terrace/foundation/core/current-work'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { control } from './control'
import { applyExtensions, type ExtendedClient } from './extensions'
import { type Placed, type Placement, placementFields, placeOf, toPlacement } from './placement'
import { unitLimits } from './pool'
import { withTenantConnection } from './tenant-pool'
import { Fenced, TenantTransaction } from './tenant-transaction'
import { runOn } from './unit-client'

export type { Prisma as Models } from '@/lib/db/generated/tenant/client'

export type TransactionOptions = {
  isolationLevel?: Prisma.TransactionIsolationLevel
  maxWait?: number
  /** In milliseconds, for work that needs longer than a request may take. */
  timeout?: number
}

type Transactions = {
  $transaction<Calls extends Prisma.PrismaPromise<unknown>[]>(
    calls: [...Calls],
    options?: TransactionOptions,
  ): Promise<{ [Index in keyof Calls]: Awaited<Calls[Index]> }>
  $transaction<T>(work: (tx: TenantDb) => Promise<T>, options?: TransactionOptions): Promise<T>
}

/** A Prisma client that reaches one tenant's rows. In a unit of work, `$transaction` is a savepoint. */
export type TenantDb = Transactions &
  Omit<ExtendedClient, '$connect' | '$disconnect' | '$extends' | '$on' | '$transaction'>

/** How long a write waits for a move before its caller gets a 503. */
const PATIENCE = 3 * SECOND

// This only notices nesting. The schema must never come from here: Prisma merges the `findUnique`
// calls of one tick into one query, which would run for whichever tenant asked first.
const currentUnit = singleton('unit', () => new AsyncLocalStorage<{ open: boolean }>())

type Options = TransactionOptions & { readOnly?: boolean }

function transact<T>(
  transaction: TenantTransaction,
  work: (db: TenantDb) => Promise<T>,
  { isolationLevel, maxWait = unitLimits.maxWait, timeout = unitLimits.timeout }: Options,
): Promise<T> {
  return runOn(transaction, (base) => {
    const { client, bind } = applyExtensions(base)

    async function unit(db: TenantDb): Promise<T> {
      bind(db)
      await transaction.enter(timeout)

      const marker = { open: true }
      try {
        // Awaited in here, because Prisma's promises do nothing until they are.
        const result = await currentUnit().run(marker, async () => await work(db))
        transaction.mayCommit = true
        return result
      } finally {
        marker.open = false
      }
    }
    // Prisma's own method. An extension's could start late or twice, and take another unit's turn.
    const start = Reflect.get(base, '$transaction') as (
      work: typeof unit,
      options: object,
    ) => Promise<T>
    return start.call(client, unit, { isolationLevel, maxWait, timeout })
  })
}

function runUnit<T>(
  tenant: Placed,
  work: (db: TenantDb) => Promise<T>,
  options: Options,
): Promise<T> {
  return new Promise((resolve, reject) => {
    withTenantConnection(tenant, async (connection) => {
      const transaction = new TenantTransaction(connection, tenant, !options.readOnly)
      try {
        resolve(await transact(transaction, work, options))
      } finally {
        await transaction.close()
      }
    }).catch(reject)
  })
}

/** Where the tenant has gone, if it has left this placement. */
async function movedTo({ id, placement }: Placed): Promise<Placement | undefined> {
  const where = { id, dataKey: placement.dataKey() }
  const row = await control()
    .tenant.findFirst({ where, select: placementFields })
    .catch(() => null)
  return row && placeOf(row) !== placeOf(placement) ? toPlacement(row) : undefined
}

/**
 * The only way to a tenant's data. Runs `work` in one transaction, bound to the tenant's schema
 * and data key. It holds a connection meanwhile: keep it short, and call no outside service.
 * It follows a tenant that moves, for which read-only work may run again.
 */
export async function withTenant<T>(
  { id, placement }: Placed,
  work: (db: TenantDb) => Promise<T>,
  options: Options = {},
): Promise<T> {
  if (currentUnit().getStore()?.open) {
    throw new Error(
      'Units of work cannot nest, or a full pool would deadlock. Pass `db` or `tx` along.',
    )
  }

  const deadline = Date.now() + PATIENCE
  let mayHaveWritten = false
  const begin = (db: TenantDb): Promise<T> => {
    mayHaveWritten = !options.readOnly
    return work(db)
  }

  for (let tries = 1; ; tries++) {
    try {
      return await traced('withTenant', { 'tenant.id': id, shard: placement.shard.name }, () =>
        runUnit({ id, placement }, begin, options),
      )
    } catch (error) {
      if (mayHaveWritten) throw error
      if (error instanceof Fenced && error.state === 'frozen' && Date.now() < deadline) {
        await sleep(Math.min(10 + 2 * tries, 100))
        continue
      }
      const next = await movedTo({ id, placement })
      if (!next) throw error
      placement = next
    }
  }
}
