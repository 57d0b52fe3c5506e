import { control } from '@/lib/terrace/foundation/db/control'
import { systemOperator } from '@/lib/terrace/kernel/access/operators'
import {
  namedTenant,
  type OperatorOperation,
} from '@/lib/terrace/kernel/operations/operator-operation'
import { isInterrupted } from '@/lib/terrace/management/moves/move'
import { describeMove, stateOf } from '@/lib/terrace/management/moves/move-progress'
import { findTenants, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { listing, type Report, table, valueOrExit } from './output'

/** Runs one of the console's operations, with every permission. */
export async function operate<T>(operation: OperatorOperation<T>, input?: unknown): Promise<T> {
  return valueOrExit(await operation(systemOperator(), input))
}

export async function tenantNamed(slug: string): Promise<Tenant> {
  return valueOrExit(await namedTenant(slug))
}

const columns = [
  'slug',
  'name',
  'plan',
  'status',
  'isolation',
  'shard',
  'server',
  'parent',
] as const

function summarise(
  { id, slug, name, plan, status, placement }: Tenant,
  parent?: string,
): Record<string, string | null> {
  const { isolation, shard, schema } = placement
  return {
    id,
    slug,
    name,
    plan,
    status,
    isolation,
    shard: shard.name,
    server: shard.server,
    schema,
    parent: parent ?? null,
  }
}

export async function showTenant(slug: string): Promise<Report> {
  const tenant = await tenantNamed(slug)
  const [parent] = await findTenants({ id: { in: tenant.ancestorIds.slice(-1) } })
  const json = summarise(tenant, parent?.slug)
  const rows = Object.entries(json).flatMap(([name, value]) => (value ? [[name, value]] : []))
  const found = await control().move.findUnique({ where: { tenantId: tenant.id } })
  if (!found) return { json, text: table(rows) }

  const { toShard: shard, toIsolation: isolation, rowsCopied, rowsTotal, rowsBehind } = found
  const move = {
    step: stateOf(found),
    shard,
    isolation,
    rowsCopied,
    rowsTotal,
    rowsBehind,
    error: found.isCancelled ? null : found.error,
    isInterrupted: await isInterrupted(found),
  }
  const state = describeMove({ ...found, isInterrupted: move.isInterrupted })
  return {
    json: { ...json, move },
    text: table([...rows, ['move', `to ${shard} (${isolation}): ${state}`]]),
  }
}

export async function showTenants(): Promise<Report> {
  const tenants = (await findTenants()).sort((a, b) => (a.slug < b.slug ? -1 : 1))
  const slugs = new Map(tenants.map(({ id, slug }) => [id, slug]))
  const json = tenants.map((tenant) =>
    summarise(tenant, slugs.get(tenant.ancestorIds.at(-1) ?? '')),
  )
  return { json, text: json.length > 0 ? listing(json, columns) : 'There are no tenants yet.' }
}
