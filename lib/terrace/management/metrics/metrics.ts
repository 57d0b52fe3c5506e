import Big from 'big.js'
import pMap from 'p-map'
import { brand } from '@/config/brand'
import { log } from '@/lib/terrace/foundation/core/log'
import { product } from '@/lib/terrace/foundation/core/product'
import { type TenantDb, withTenant } from '@/lib/terrace/foundation/db/with-tenant'
import type { Messages } from '@/lib/terrace/foundation/i18n/messages'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

export type Metric = keyof Messages['metrics']

/** Exact decimal numbers, so that sums of money stay exact. */
export type Metrics = Record<Metric, string>

export type MetricSet = {
  /** Who may see the sums over a tenant's sub-tenants. */
  permission: Permission
  kinds: Record<Metric, 'count' | 'money'>
  /** Money in other currencies is left out. */
  measure: (db: TenantDb, currency: string) => Promise<Metrics>
}

/** A few at a time, which leaves connections for requests. Undefined for one that cannot be read. */
export async function measureEach(
  tenants: Tenant[],
  currency = brand.currency,
): Promise<(Metrics | undefined)[]> {
  const { metrics } = await product()
  return pMap(
    tenants,
    (tenant) =>
      withTenant(tenant, (db) => metrics.measure(db, currency), { readOnly: true }).catch(
        (err: unknown) => {
          log().warn({ err, tenant: tenant.slug }, 'A tenant is missing from a report')
          return undefined
        },
      ),
    { concurrency: 3 },
  )
}

export async function addUp(all: (Metrics | undefined)[]): Promise<Metrics> {
  const { metrics } = await product()
  const total = (name: Metric): string =>
    all.reduce((sum, each) => sum.plus(each?.[name] ?? 0), Big(0)).toFixed()
  return Object.fromEntries(
    Object.keys(metrics.kinds).map((name) => [name, total(name as Metric)]),
  ) as Metrics
}
