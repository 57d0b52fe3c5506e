import { createHash, randomUUID } from 'node:crypto'
import { messageOf } from '@/lib/terrace/foundation/core/message-of'
import { asOwner, ownerUrl } from '@/lib/terrace/foundation/db/owner'
import type { Placement } from '@/lib/terrace/foundation/db/placement'
import { pendingMigrations, readHistory } from '@/lib/terrace/tenancy/migrations/history'
import type { TenantScript } from '@/lib/terrace/tenancy/migrations/script/tenant-scripts'
import type { Candidate } from './choose-tenants'
import { copyTenant, dropCopy } from './copy-tenant'
import { type Run, runPending } from './run-pending'
import type { BorrowStandIn } from './stand-ins'

export type Rehearsed = Run & {
  slug: string
  isolation: Placement['isolation']
  /** It is unknown if no copy could be made. `failure` then says why. */
  outcome: 'passes' | 'fails' | 'unknown'
  pending: string[]
}

/** An error may quote a row, with its data key or that key's tag, and may cut either short. */
function hideKeys(text: string, keys: string[]): string {
  const tags = keys.map((key) =>
    createHash('sha256').update(key.replaceAll('-', ''), 'hex').digest('hex'),
  )
  const starts = [...keys, ...tags].map((secret) => secret.slice(0, 8))
  return text.replace(RegExp(`(${starts.join('|')})[-0-9a-f]*`, 'gi'), '…')
}

export function notRehearsed({ slug, placement }: Candidate, error: unknown): Rehearsed {
  const failure = { message: messageOf(error) }
  return {
    slug,
    isolation: placement.isolation,
    outcome: 'unknown',
    pending: [],
    ms: 0,
    locks: [],
    failure,
  }
}

export async function rehearseTenant(
  tenant: Candidate,
  borrow: BorrowStandIn,
  scripts: TenantScript[],
): Promise<Rehearsed> {
  const { slug, placement } = tenant
  const { isolation, schema } = placement
  // So the copy opens to nobody but this process, not even to its tenant.
  const key = randomUUID()

  const rehearsed = await borrow(placement.shard, (shard) =>
    asOwner(shard, async (sql): Promise<Rehearsed> => {
      const copy = { shard, schema, isolation, dataKey: () => key }
      try {
        await copyTenant(tenant, sql, copy, scripts)
        const history = await readHistory(sql, schema)
        const pending = pendingMigrations(scripts, history).map(({ name }) => name)
        const run = await runPending(sql, copy, scripts)
        // A remedy, as for a missing extension, is meant for the tenant's own database.
        const database = decodeURIComponent(ownerUrl(placement.shard).pathname.slice(1))
        if (run.failure) run.failure.message = run.failure.message.replaceAll(shard.name, database)
        return { slug, isolation, outcome: run.failure ? 'fails' : 'passes', pending, ...run }
      } catch (error) {
        return notRehearsed(tenant, error)
      } finally {
        await dropCopy(sql, copy)
      }
    }),
  ).catch((error: unknown) => notRehearsed(tenant, error))

  const { failure } = rehearsed
  const keys = [key, placement.dataKey()]
  if (failure) failure.message = hideKeys(failure.message, keys)
  if (failure?.detail) failure.detail = hideKeys(failure.detail, keys)
  return rehearsed
}
