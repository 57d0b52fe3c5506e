import { log } from '@/lib/terrace/foundation/core/log'
import { product } from '@/lib/terrace/foundation/core/product'
import type { Placement } from '@/lib/terrace/foundation/db/placement'
import { fail, ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

type Events = {
  /** The schema is ready, so `withTenant` works. Nobody can reach the tenant yet. */
  created: []
  renamed: [to: { name: string; slug: string }]
  /** The new place is ready, and the rows are not yet in it. */
  moved: [to: Placement]
  /** It can still be recovered. */
  deleted: []
  /** It goes for good: after its recovery period, or because its sign-up failed. */
  purged: []
}

type Handlers = { [E in keyof Events]?: (tenant: Tenant, ...args: Events[E]) => unknown }

export type LifecycleHook = { name: string } & Handlers

/** Stops at the first hook that throws. The caller then cancels its change. */
export async function runHooks<E extends keyof Events>(
  event: E,
  tenant: Tenant,
  ...args: Events[E]
): Promise<Result> {
  for (const hook of (await product()).lifecycleHooks) {
    try {
      const handlers: Handlers = hook
      await handlers[event]?.(tenant, ...args)
    } catch (err) {
      log().error({ err, hook: hook.name, event, tenant: tenant.slug }, 'A lifecycle hook failed')
      return fail('tenant.hookFailed', { hook: hook.name })
    }
  }
  return ok()
}
