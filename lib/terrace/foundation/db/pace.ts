import { SECOND } from '@/lib/terrace/foundation/core/time'

/** A unit of work that has ended. Times are in milliseconds. */
export type Finished = { tenantId: string; took: number; at: number }

const ALWAYS_SLOW = 50
const NEVER_SLOW = 3
/** Between those, this many times as long as the neighbours' units is slow. */
const SLOWER = 1.5
/** For this long after another tenant's unit, there is a neighbour. */
const NEIGHBOURLY = SECOND

const blend = (usual: number, latest: number): number => usual + (latest - usual) / 4

/**
 * How long a busy tenant's units take, and its neighbours'. Comparing them cancels out what slows
 * both: a distant database, or a busy event loop.
 */
export class Pace {
  #own = 0
  #others?: { took: number; at: number }

  /** `before` is the unit that ended last before this one, whoever's it was. */
  note({ tenantId, took }: Finished, before?: Finished): void {
    this.#own = blend(this.#own, took)
    if (!before || before.tenantId === tenantId) return
    this.#others = { took: blend(this.#others?.took ?? before.took, before.took), at: before.at }
  }

  isSlow(now: number): boolean {
    const others = this.#others
    const usual = others && now - others.at < NEIGHBOURLY ? others.took : Infinity
    return this.#own > Math.min(ALWAYS_SLOW, Math.max(NEVER_SLOW, SLOWER * usual))
  }
}
