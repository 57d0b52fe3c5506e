import pMap from 'p-map'
import { controlHistory } from '@/lib/terrace/tenancy/migrations/migrate-control'
import {
  checkMigrations,
  type MigrateOptions,
} from '@/lib/terrace/tenancy/migrations/migrate-tenants'
import { onEveryServer } from '@/lib/terrace/tenancy/migrations/on-every-server'
import { readMigrations } from '@/lib/terrace/tenancy/migrations/read-migrations'
import { extensionsOf, tenantScripts } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import { type Candidate, findCandidates, largestAndSample } from './choose-tenants'
import { dropAbandonedCopies } from './leftovers'
import { notRehearsed, type Rehearsed, rehearseTenant } from './rehearse-tenant'
import { withStandIns } from './stand-ins'

export type RehearseOptions = Pick<MigrateOptions, 'tenant' | 'concurrency' | 'onProgress'> & {
  all?: boolean
  /** Ends it early. It throws once the copies are gone. */
  signal?: AbortSignal
}

/** `behind` counts the tenants that it could have chosen. */
export type Rehearsal = { behind: number; tenants: Rehearsed[] }

/** Runs the pending tenant migrations on throwaway copies, and changes nothing else. */
export async function rehearse({
  tenant: named,
  all,
  concurrency = 4,
  onProgress,
  signal,
}: RehearseOptions = {}): Promise<Rehearsal> {
  const scripts = tenantScripts(readMigrations('tenant'))
  if (!(await controlHistory())) return { behind: 0, tenants: [] }
  await checkMigrations(scripts)
  const behind = await findCandidates(scripts.length, named)
  const chosen = all || named ? behind : await largestAndSample(behind, { concurrency, signal })

  const results = new Map<Candidate, Rehearsed>()
  function note(tenant: Candidate, rehearsed: Rehearsed): void {
    signal?.throwIfAborted()
    results.set(tenant, rehearsed)
    onProgress?.(results.size, chosen.length)
  }

  async function rehearseServer(share: Candidate[], server: string): Promise<void> {
    await withStandIns(server, extensionsOf(scripts), (borrow) =>
      pMap(share, async (tenant) => note(tenant, await rehearseTenant(tenant, borrow, scripts)), {
        concurrency,
        signal,
      }),
    ).catch((error: unknown) => {
      for (const tenant of share)
        if (!results.has(tenant)) note(tenant, notRehearsed(tenant, error))
    })
  }

  await Promise.all([
    dropAbandonedCopies(),
    onEveryServer(chosen, ({ placement }) => placement.shard, rehearseServer),
  ])
  return { behind: behind.length, tenants: chosen.flatMap((tenant) => results.get(tenant) ?? []) }
}
