/** What each of PostgreSQL's lock modes blocks, the mildest first. Those of readers are left out. */
export const BLOCKS = {
  ShareUpdateExclusiveLock: 'no reads or writes',
  RowExclusiveLock: 'writes to the rows that it changes',
  ShareLock: 'writes',
  ShareRowExclusiveLock: 'writes',
  ExclusiveLock: 'writes',
  AccessExclusiveLock: 'reads and writes',
}

export type Mode = keyof typeof BLOCKS

/** `ms` is the longest that it was held at a stretch. */
export type HeldLock = { table: string; mode: Mode; blocks: string; ms: number }

const rank = ({ mode }: HeldLock): number => Object.keys(BLOCKS).indexOf(mode)

/** The strongest first, and without any that one as strong has covered for as long. */
export function strongest(locks: HeldLock[]): HeldLock[] {
  return locks
    .toSorted((a, b) => rank(b) - rank(a) || b.ms - a.ms || a.table.localeCompare(b.table))
    .filter(
      (lock, index, all) =>
        !all.slice(0, index).some(({ table, ms }) => table === lock.table && ms >= lock.ms),
    )
}
