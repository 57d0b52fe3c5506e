import type { Isolation } from '@/lib/db/generated/control/client'

/** A database on a server. Its credentials come from the environment. */
export type Shard = { name: string; server: string; database: string | null }

/** Where a tenant's rows are, and the key that marks them. */
export type Placement = {
  shard: Shard
  schema: string
  isolation: Isolation
  /** A function, so that no logger, JSON response or page can carry the key off. */
  dataKey: () => string
}

export type Placed = { id: string; placement: Placement }

export const isolations = ['schema', 'database', 'pooled'] as const satisfies Isolation[]

/** Terrace's own schema on every shard. */
export const SHARD_SCHEMA = 'terrace'

/** Where a shard has the rows of all its pooled tenants. */
export const POOLED_SCHEMA = 'pooled'

/** Where a shard has the tables that every tenant reads. */
export const SHARED_SCHEMA = 'terrace_shared'

/** The trigger that notes a tenant's writes while it is moved. */
export const TRACKING_TRIGGER = '_note_change'

export const placementFields = {
  isolation: true,
  schema: true,
  dataKey: true,
  shard: { select: { name: true, server: true, database: true } },
} as const

export function toPlacement({
  shard,
  schema,
  isolation,
  dataKey,
}: Omit<Placement, 'dataKey'> & { dataKey: string }): Placement {
  return { shard, schema, isolation, dataKey: () => dataKey }
}

/** The same for all tenants that share a schema. */
export function placeOf({ shard, schema }: Pick<Placement, 'shard' | 'schema'>): string {
  return `${shard.name}/${schema}`
}
