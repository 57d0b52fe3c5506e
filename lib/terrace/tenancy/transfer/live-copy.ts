import type { Placement } from '@/lib/terrace/foundation/db/placement'
import { applyChanges } from './apply-changes'
import { readConstraints } from './constraints'
import { readCounters, writeCounters } from './counters'
import { compareRows } from './digests'
import { analyse, copyCounting, type CopyWatcher, replaceAll } from './replace-all'
import { withTracking } from './tracking'
import { connectToRows, type Rows, type Transact } from './with-rows'

/** A copy of a tenant's rows that follows the original while that is written to. */
export type LiveCopy = {
  /** False where Citus holds either side, which takes no trigger. Writes must then stop for the copy. */
  follows: boolean
  /** Copies every row, as of one moment. */
  fill: (onRows: CopyWatcher['onRows']) => Promise<void>
  /** How many rows have changed since the copy's moment. */
  behind: () => Promise<number>
  /** Moves the copy's moment up to now. With `checkAll`, compares every row as of then. */
  catchUp: (options?: { checkAll?: boolean }) => Promise<void>
}

async function follow<T>(
  [from, to]: [Placement, Placement],
  read: Transact,
  write: Transact,
  work: (copy: LiveCopy) => Promise<T>,
): Promise<T> {
  const original = await read((rows) => Promise.resolve(rows))
  const { distributed, constraints } = await write(async (rows) => ({
    distributed: original.distributed || rows.distributed,
    constraints: await readConstraints(rows),
  }))
  /** Both sides must mean the same by a key, whatever index one of them has been given by hand. */
  const keyed = (target: Rows): Rows => ({
    ...target,
    tables: target.tables.map((table) => ({
      ...table,
      key: original.tables.find(({ name }) => name === table.name)?.key ?? [],
    })),
  })

  return withTracking(from, distributed ? [] : original.tables, (tracker) =>
    work({
      follows: !distributed,
      behind: tracker.count,

      async fill(onRows) {
        let counts: number[] = []
        await read((source) =>
          write((target) =>
            replaceAll(target, async () => {
              counts = await copyCounting(source, target, onRows)
              return readCounters(source)
            }),
          ),
        )
        await analyse(to, original.tables, counts)
      },

      catchUp: ({ checkAll = false } = {}) =>
        read((source) =>
          tracker.take(source, (changes) =>
            write(async (target) => {
              await applyChanges(source, keyed(target), changes, constraints)
              if (checkAll) await compareRows(source, target)
              await writeCounters(target, await readCounters(source))
            }),
          ),
        ),
    }),
  )
}

/** Its connections stay open, so that catching up is quick, and keep migrations out of both schemas. */
export function withLiveCopy<T>(
  from: Placement,
  to: Placement,
  work: (copy: LiveCopy) => Promise<T>,
): Promise<T> {
  return connectToRows(from, 'read', (read) =>
    connectToRows(to, 'write', (write) => follow([from, to], read, write, work)),
  )
}
