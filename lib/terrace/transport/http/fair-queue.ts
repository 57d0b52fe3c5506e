import { performance } from 'node:perf_hooks'
import { SECOND } from '@/lib/terrace/foundation/core/time'

// One event loop serves every tenant, so a flood for one would slow each step of all the others'
// requests. While the loop is saturated and shared, each tenant has only a few requests in it.

/** A request that takes longer is waiting for something, and no longer counts. */
const LONGEST_TURN = SECOND / 10
/** For this long after a tenant's request, the others count as having a neighbour. */
const NEIGHBOURLY = SECOND
const TICK = SECOND / 50
const SATURATED = 0.5
export const MAX_WAITING = 1000

type Start = (done: () => void) => void
type Lane = { running: number; waiting: Start[] }

/** The share of the time since the last call for which the event loop was busy. */
function loopLoad(): () => number {
  let before = performance.eventLoopUtilization()
  return () => {
    const { utilization } = performance.eventLoopUtilization(before)
    before = performance.eventLoopUtilization()
    return utilization
  }
}

export class FairQueue {
  #lanes = new Map<string, Lane>()
  /** How many requests a tenant with a neighbour may have under way. */
  #turns = 1
  #latest = { key: '', at: -Infinity }
  #previousAt = -Infinity
  #ticker?: NodeJS.Timeout

  constructor(private readonly load = loopLoad()) {}

  /** Calls `start` when it is the turn of `key`. False if too many are waiting already. */
  take(key: string, start: Start): boolean {
    if (key !== this.#latest.key) this.#previousAt = this.#latest.at
    this.#latest = { key, at: Date.now() }

    const lane = this.#lanes.get(key) ?? { running: 0, waiting: [] }
    if (lane.waiting.length >= MAX_WAITING) return false
    this.#lanes.set(key, lane)
    lane.waiting.push(start)
    this.#advance(key, lane)
    return true
  }

  #advance(key: string, lane: Lane): void {
    const neighbourAt = key === this.#latest.key ? this.#previousAt : this.#latest.at
    const turns = Date.now() - neighbourAt < NEIGHBOURLY ? this.#turns : Infinity
    while (lane.running < turns && lane.waiting.length > 0) {
      lane.running++
      lane.waiting.shift()?.(this.#turnOf(key, lane))
    }
    if (lane.waiting.length > 0) this.#ticker ??= setInterval(() => this.#tick(), TICK).unref()
    else if (lane.running === 0) this.#lanes.delete(key)
  }

  #turnOf(key: string, lane: Lane): () => void {
    let isOver = false
    const end = (): void => {
      if (isOver) return
      isOver = true
      clearTimeout(timer)
      lane.running--
      this.#advance(key, lane)
    }
    const timer = setTimeout(end, LONGEST_TURN).unref()
    return end
  }

  /** Nobody waits for long beside an idle loop. */
  #tick(): void {
    const queues = [...this.#lanes].filter(([, { waiting }]) => waiting.length > 0)
    if (queues.length === 0) this.#ticker = void clearInterval(this.#ticker)
    else this.#turns = this.load() > SATURATED ? Math.ceil(this.#turns / 2) : this.#turns + 1
    for (const [key, lane] of queues) this.#advance(key, lane)
  }
}
