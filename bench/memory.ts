import { readFile } from 'node:fs/promises'
import type { Fleet } from './fleet'
import { median, rounds, type Row, throughput } from './measure'

/** A process's own memory in megabytes, without what it shares. Linux only. */
async function memoryOf(pid: number): Promise<number> {
  const status = await readFile(`/proc/${pid}/status`, 'utf8').catch(() => '')
  return Number(/RssAnon:\s+(\d+)/.exec(status)?.[1] ?? 0) / 1024
}

/** That of each backend that serves tenants. */
export async function backendsMemory({ sql }: Pick<Fleet, 'sql'>): Promise<number[]> {
  const backends = await sql<{ pid: number }>(
    "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND usename LIKE '%_tenant'",
  )
  return Promise.all(backends.map(({ pid }) => memoryOf(pid)))
}

type Loaded = [server: { pid: number }, page: () => Promise<unknown>]

/** Two servers' memory, each read just after a round of load. */
export async function compareMemory(
  ours: Loaded,
  theirs: Loaded,
  seconds: number,
): Promise<Pick<Row, 'ratio' | 'detail'>> {
  const after =
    ([{ pid }, page]: Loaded) =>
    (): Promise<number> =>
      throughput(page, seconds).then(() => memoryOf(pid))
  return median(await rounds(after(ours), after(theirs)), 'MB')
}
