import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { offlineClient } from './base-client'
import { applyExtensions } from './extensions'
import { invoke, LazyCalls, type Replay } from './lazy-calls'
import type { Placed } from './placement'
import { inOrder } from './savepoints'
import { type TenantDb, type TransactionOptions, withTenant } from './with-tenant'

const QUERIES =
  /^(find(Unique|First)(OrThrow)?|findMany|(create|update)(Many(AndReturn)?)?|upsert|delete(Many)?|count|aggregate|groupBy|\$(query|execute)Raw(Unsafe|Typed)?)$/

const READ_ONLY =
  'This client is read-only. To write, ask for tenantPrisma({ permission, write: true }).'

const follow = (from: unknown, path: string[]): unknown =>
  path.reduce((target, key) => Reflect.get(target as object, key), from)

/**
 * A Prisma client for one tenant, which holds no connection. It notes each query and makes it
 * again in a unit of work of its own, so that Prisma cannot merge it with another tenant's.
 */
export function tenantClient(tenant: Placed, { write = false } = {}): TenantDb {
  async function run(replay: Replay, options?: TransactionOptions): Promise<unknown> {
    try {
      const { isolationLevel, maxWait, timeout } = options ?? {}
      const unit = { isolationLevel, maxWait, timeout, readOnly: !write }
      return await withTenant(tenant, async (db) => await replay(db), unit)
    } catch (error) {
      const isWrite = !write && messageOf(error).includes('in a read-only transaction')
      throw isWrite ? new Error(READ_ONLY, { cause: error }) : error
    }
  }

  const calls = new LazyCalls(run)

  /** The client, a model or a `$parent`: whatever `path` leads to. */
  function view(shape: object, path: string[]): object {
    async function $transaction(input: Replay | object[], options?: object): Promise<unknown> {
      if (!Array.isArray(input)) return run((db) => input(follow(db, path) as TenantDb), options)
      const replays = input.map((call) => calls.replayOf(call))
      return run((db) => inOrder(replays.map((replay) => replay(db))), options)
    }

    function get(_: object, key: string | symbol): unknown {
      const value: unknown = Reflect.get(shape, key)
      if (typeof key === 'symbol' || !value) return value
      if (key === '$transaction') return $transaction
      if (key === '$parent' || (typeof value === 'object' && '$name' in value))
        return view(value, [...path, key])
      // An extension's method is called with this view as `this`, and so its queries come here too.
      if (!QUERIES.test(key)) return value

      const { $name: model } = shape as { $name?: string }
      const plain = model ? (follow(offlineClient(), [model]) as object) : undefined
      return (...args: unknown[]) =>
        calls.create(
          (db) => invoke(follow(db, path), key, args),
          plain && key in plain ? invoke(plain, key, args) : {},
        )
    }
    return new Proxy(shape, { get })
  }

  const { client, bind } = applyExtensions(offlineClient())
  const prisma = view(client, [])
  bind(prisma)
  return prisma as TenantDb
}
