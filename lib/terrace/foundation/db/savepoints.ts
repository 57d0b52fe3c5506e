// Prisma makes a savepoint of a `$transaction` inside another. This closes two gaps in that.

type Client = { $connect?: unknown; $executeRawUnsafe: (sql: string) => Promise<unknown> }
type Work = (tx: Client) => Promise<unknown>
type Transaction = (this: Client, input: Work | unknown[], options?: object) => Promise<unknown>

/** For the array form of `$transaction`. Prisma's promises do nothing until they are awaited. */
export async function inOrder(calls: unknown[]): Promise<unknown[]> {
  const isLazy = (call: unknown): boolean =>
    (call as Promise<unknown> | undefined)?.[Symbol.toStringTag] === 'PrismaPromise'
  if (!calls.every(isLazy)) {
    throw new Error('All elements of the array need to be Prisma Client promises. Await none.')
  }
  const results = []
  for (const call of calls) results.push(await call)
  return results
}

/** Extended clients and transactions inherit the method from the client that is given here. */
export function withSavepoints<T extends { $transaction: unknown }>(client: T): T {
  const original = client.$transaction as Transaction

  const $transaction: Transaction = function (input, options) {
    // Prisma would send an array to another connection, outside the unit of work.
    const work = typeof input === 'function' ? input : () => inOrder(input)
    const isOutermost = this.$connect !== undefined
    if (isOutermost) return original.call(this, work, options)

    return original.call(this, async (tx) => {
      const result = await work(tx)
      // Fails if the work has caught a failed statement. Otherwise RELEASE would, after which
      // Prisma rolls back one level too many, and takes the next RELEASE for the COMMIT.
      await tx.$executeRawUnsafe('SELECT')
      return result
    })
  }
  return Object.assign(client, { $transaction })
}
