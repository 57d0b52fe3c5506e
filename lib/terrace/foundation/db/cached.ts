import { LRUCache } from 'lru-cache'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { HOUR } from '@/lib/terrace/foundation/core/time'
import { isListening, onInvalidation } from './invalidations'

/** Its value is a promise only while it loads: a promise keeps the whole request that made it alive. */
type Entry = { tags: string[]; value: unknown }

type Lookup<Args extends string[], T> = {
  name: string
  /** The invalidation tags that make an answer stale. */
  tags: (...args: Args) => string[]
  load: (...args: Args) => Promise<T>
}

const MAX_ANSWERS = 200_000
const MAX_MISSES = 2_000

class TaggedCache {
  #keysByTag = new Map<string, Set<string>>()
  #answers = this.#shelf(MAX_ANSWERS)
  // Misses have a shelf of their own, so a flood of unknown keys pushes no real answer out.
  #misses = this.#shelf(MAX_MISSES)

  constructor() {
    onInvalidation((tag) => this.#forget(tag))
  }

  /** Callers share one load, and a change during the load discards it. */
  get(key: string, tagsOf: () => string[], load: () => Promise<unknown>): Promise<unknown> {
    const known = this.#answers.get(key) ?? this.#misses.get(key)
    if (known) return Promise.resolve(known.value)

    const loading = load()
    const entry: Entry = { tags: tagsOf(), value: loading }
    this.#put(this.#misses, key, entry)
    const isCurrent = (): boolean => this.#misses.peek(key) === entry
    loading.then(
      (value) => {
        entry.value = value
        if (value === undefined || !isCurrent()) return
        this.#misses.delete(key)
        this.#put(this.#answers, key, entry)
      },
      () => isCurrent() && this.#misses.delete(key),
    )
    return loading
  }

  #shelf(max: number): LRUCache<string, Entry> {
    return new LRUCache<string, Entry>({
      // With `max`, the room for all of them would be taken at once.
      maxSize: max,
      sizeCalculation: () => 1,
      ttl: HOUR,
      dispose: ({ tags }, key) => {
        for (const tag of tags) {
          const keys = this.#keysByTag.get(tag)
          if (keys?.delete(key) && keys.size === 0) this.#keysByTag.delete(tag)
        }
      },
    })
  }

  #put(shelf: LRUCache<string, Entry>, key: string, entry: Entry): void {
    shelf.set(key, entry)
    for (const tag of entry.tags) {
      this.#keysByTag.set(tag, (this.#keysByTag.get(tag) ?? new Set<string>()).add(key))
    }
  }

  #forget(tag?: string): void {
    for (const shelf of [this.#answers, this.#misses]) {
      if (tag === undefined) shelf.clear()
      else for (const key of [...(this.#keysByTag.get(tag) ?? [])]) shelf.delete(key)
    }
  }
}

/** A control-plane lookup whose answers stay in this process until they are invalidated. */
export function cached<Args extends string[], T>({
  name,
  tags,
  load,
}: Lookup<Args, T>): (...args: Args) => Promise<T> {
  const cache = singleton(`cache:${name}`, () => new TaggedCache())
  return (...args) => {
    if (!isListening()) return load(...args)
    return cache().get(
      args.join('\0'),
      () => tags(...args),
      () => load(...args),
    ) as Promise<T>
  }
}
