import type { TenantDb } from './with-tenant'

/** Makes a call again, on the client of a unit of work. */
export type Replay = (db: TenantDb) => unknown

export type RunUnit = (replay: Replay) => Promise<unknown>

const NOT_RELATIONS = ['then', 'catch', 'finally', 'requestTransaction', 'spec']

export function invoke(target: unknown, method: string, args: unknown[]): object {
  const action = Reflect.get(target as object, method) as (...args: unknown[]) => object
  return action.call(target, ...args)
}

/** Promises like Prisma's own: they run once, when first awaited, or else as part of an array. */
export class LazyCalls {
  readonly #replays = new WeakMap<object, Replay>()

  constructor(private readonly run: RunUnit) {}

  /** `shape` is the same call on the offline client, which knows the relations that may follow. */
  create(replay: Replay, shape: object): object {
    let result: Promise<unknown> | undefined
    const call: Record<string | symbol, unknown> = { [Symbol.toStringTag]: 'PrismaPromise' }
    for (const method of ['then', 'catch', 'finally']) {
      call[method] = (...args: unknown[]) => invoke((result ??= this.run(replay)), method, args)
    }
    for (const relation of Object.keys(shape).filter((key) => !NOT_RELATIONS.includes(key))) {
      call[relation] = (...args: unknown[]) =>
        this.create((db) => invoke(replay(db), relation, args), invoke(shape, relation, args))
    }
    this.#replays.set(call, replay)
    return call
  }

  replayOf(call: object): Replay {
    const replay = this.#replays.get(call)
    if (replay) return replay
    throw new Error(
      'All elements of the array need to be Prisma Client promises of this same client. Await none.',
    )
  }
}
