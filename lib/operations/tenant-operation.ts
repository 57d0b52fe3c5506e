import { meters } from '@/config/meters'
import { services } from '@/config/services'
import type { Actor } from '@/lib/access/caller'
import { type Recorder, recordInTenant, type Source } from '@/lib/audit/record'
import { lock } from '@/lib/db/locks'
import { type TenantDb, withTenant } from '@/lib/db/with-tenant'
import { type Files, filesIn } from '@/lib/files/files'
import type { Enqueue } from '@/lib/jobs/job'
import { addToOutbox, requestRelay } from '@/lib/jobs/outbox'
import { type Options, optionsOf } from '@/lib/options/options'
import { type Meter, type Plan, planOf } from '@/lib/plans/plan'
import { cacheOf, type TenantCache } from '@/lib/tenancy/tenant-cache'
import type { Tenant } from '@/lib/tenants/tenant'
import { publishEvent } from '@/lib/webhooks/deliver'
import { subscribedEvents, toMessage } from '@/lib/webhooks/events'
import { operationKind } from './operation'
import { fail, type Result } from './result'
import { commitIfOk } from './roll-back'

// Operations on a tenant's own data. They are handed a `db`, and never the tenant.

/** What differs from one tenant to the next, besides its rows. */
export type Surroundings = { plan: Plan; options: Options; services: ReturnType<typeof services> }

export type ReadContext = Surroundings & { db: TenantDb; actor: Actor; cache: TenantCache }

export type WriteContext = Omit<ReadContext, 'cache'> & {
  /** Adds to the audit log, and tells the webhooks that subscribe to it. */
  record: Recorder
  /** Adds a job, which runs if and only if this operation commits. */
  enqueue: Enqueue
  /** Makes operations that ask for the same name take turns, until this one ends. */
  lock: (name: string) => Promise<void>
  files: Files
}

export function surroundingsOf(tenant: Tenant): Surroundings {
  const options = optionsOf(tenant)
  return { plan: planOf(tenant), options, services: services(options) }
}

export const tenantQuery = operationKind<ReadContext>(({ tenant, actor }, work) =>
  withTenant(
    tenant,
    (db) => work({ ...surroundingsOf(tenant), db, actor, cache: cacheOf(tenant) }),
    { readOnly: true },
  ),
)

/** One writing unit of work. A failure rolls it back, with its audit events and jobs. */
export async function inTenant<T>(
  source: Source & { tenant: Tenant },
  work: (context: WriteContext) => Promise<Result<T>>,
): Promise<Result<T>> {
  const { tenant, actor } = source
  const subscribed = await subscribedEvents(tenant.id)
  let jobs = 0

  function context(db: TenantDb): WriteContext {
    const enqueue: Enqueue = (job, payload) => {
      jobs++
      return addToOutbox(db, job, payload)
    }
    return {
      ...surroundingsOf(tenant),
      db,
      actor,
      enqueue,
      files: filesIn(db, enqueue),
      lock: (name) => lock(db, `${tenant.id}:${name}`),
      async record(action, details) {
        await recordInTenant(db, source, action, details)
        if (subscribed.includes(action)) await enqueue(publishEvent, toMessage(action, details))
      },
    }
  }

  const result = await commitIfOk(
    (unit) => withTenant(tenant, unit),
    (db: TenantDb) => work(context(db)),
  )
  if (result.ok && jobs > 0) await requestRelay(tenant.placement.shard)
  return result
}

type Limited = {
  /** The plan's limit that this operation adds to. It is undone if it ends up past it. */
  limit?: Meter
}

/** Operations on one limit take turns, so that what is measured stays true until the commit. */
export const tenantOperation = operationKind<WriteContext, Limited>(
  (caller, work, { limit: meter }) =>
    inTenant(caller, async (context) => {
      const limit = meter ? context.plan.limits[meter] : Infinity
      if (!meter || limit === Infinity) return work(context)

      await context.lock(`limit:${meter}`)
      const result = await work(context)
      const isPast = result.ok && (await meters[meter](context.db)) > limit
      return isPast ? fail(`plan.limits.${meter}`, { limit }) : result
    }),
)
