import { setTimeout as sleep } from 'node:timers/promises'
import { singleton } from '@/lib/terrace/foundation/core/singleton'

const PAUSE = 10

/**
 * Answers many lookups with one query at a time, and pauses between them. So however many unknown
 * keys arrive, the database gets at most a hundred queries a second.
 */
export function batchLoader<T>(
  name: string,
  load: (keys: string[]) => Promise<[string, T][]>,
): (key: string) => Promise<T | undefined> {
  type Round = { keys: Set<string>; found: Promise<Map<string, T>> }
  const state = singleton(`batch-loader:${name}`, (): { next?: Round; turn: Promise<unknown> } => ({
    turn: Promise.resolve(),
  }))

  function newRound(): Round {
    const keys = new Set<string>()
    const found = state().turn.then(async () => {
      state().next = undefined
      return new Map(await load([...keys]))
    })
    state().turn = found.catch(() => undefined).then(() => sleep(PAUSE))
    return { keys, found }
  }

  return async (key) => {
    const { keys, found } = (state().next ??= newRound())
    keys.add(key)
    return (await found).get(key)
  }
}
