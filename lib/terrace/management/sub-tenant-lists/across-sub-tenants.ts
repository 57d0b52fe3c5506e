import pMap from 'p-map'
import { z } from 'zod'
import { log } from '@/lib/terrace/foundation/core/log'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import {
  compareNames,
  type Keyed,
  mapPage,
  type Order,
  type Page,
} from '@/lib/terrace/foundation/input/paging'
import { ok, type Result } from '@/lib/terrace/foundation/results/result'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import type { Permission } from '@/lib/terrace/kernel/access/permissions'
import { compoundQuery } from '@/lib/terrace/kernel/operations/control-operation'
import type { Operation } from '@/lib/terrace/kernel/operations/operation'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { findTenants, type Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { callerBelow, type Refusal } from './caller-below'
import { cursorIn, mergePages, positionInput, type Window } from './merge-pages'

/** Put a path after `url` to link to one of the tenant's pages. */
export type RowTenant = { id: string; slug: string; name: string; url: string }

export type LeftOut = RowTenant & { reason: Refusal | 'unreachable' }

type PageAcross<Row> = Page<Row & { tenant: RowTenant }> & { leftOut: LeftOut[] }

/** Leaves connections for other requests. */
const CONCURRENCY = 4
/** How many tenants' pages are in memory at once. */
const BATCH = 50
/** Or a full pool would make one request wait its turn a thousand times. */
const TIME_LIMIT = 20 * SECOND

function toRowTenant(tenant: Tenant): RowTenant {
  return { id: tenant.id, slug: tenant.slug, name: tenant.name, url: tenantUrl(tenant) }
}

/** What `read` finds in a sub-tenant, or why that one is left out. */
async function readBelow<T>(
  caller: Caller,
  tenant: Tenant,
  permission: Permission,
  read: (caller: Caller) => Promise<Result<T>>,
): Promise<T | LeftOut['reason']> {
  try {
    const below = await callerBelow(caller, tenant)
    if (typeof below === 'string') return below
    // Asked first, so that the sub-tenant's audit log gets no refusal for each page.
    const found = below.permissions.has(permission) ? await read(below) : undefined
    return found?.ok ? found.value : 'forbidden'
  } catch (err) {
    log().warn({ err, tenant: tenant.slug }, 'A sub-tenant is missing from a list')
    return 'unreachable'
  }
}

/**
 * Makes a query that runs `list` in the caller's tenant and in each one below it, and pages their
 * rows as one list. `order` is the one by which `list` pages.
 */
export function acrossSubTenants<Key extends string, Row extends Keyed<Key>>(
  list: Operation<Page<Row>>,
  order: Order<Key>,
): Operation<PageAcross<Row>> {
  const { permission, feature, input: own } = list
  if (!(own instanceof z.ZodObject) || own.shape.cursor !== order.input.cursor)
    throw new Error("The list's `input` must be a z.object that spreads this order's `input`")
  const input = own.safeExtend({ cursor: positionInput(order) }) as z.ZodType as z.ZodType<Window>

  async function run(
    caller: Caller,
    window: Window,
    raw: object,
  ): Promise<Result<PageAcross<Row>>> {
    async function read(who: Caller): Promise<Result<Page<Row & { tenant: RowTenant }>>> {
      const tenant = toRowTenant(who.tenant)
      const cursor = window.cursor && cursorIn(tenant.id, window.cursor)
      const page = await list(who, { ...raw, cursor })
      return page.ok ? ok(mapPage(page.value, (row) => ({ ...row, tenant }))) : page
    }

    const deadline = Date.now() + TIME_LIMIT
    const first = await read(caller)
    if (!first.ok) return first
    let page = await mergePages(order, window, [first.value])
    const leftOut: LeftOut[] = []

    const waiting = await findTenants({ ancestorIds: { has: caller.tenant.id } })
    while (waiting.length > 0) {
      const pages = [page]
      const collect = async (tenant: Tenant): Promise<void> => {
        const found =
          Date.now() < deadline ? await readBelow(caller, tenant, permission, read) : 'unreachable'
        if (typeof found === 'string') leftOut.push({ ...toRowTenant(tenant), reason: found })
        else pages.push(found)
      }
      await pMap(waiting.splice(0, BATCH), collect, { concurrency: CONCURRENCY })
      page = await mergePages(order, window, pages)
    }
    return ok({ ...page, leftOut: leftOut.sort(compareNames) })
  }

  // `list` parses its input itself, so it must get that as it was sent.
  const query = (caller: Caller, raw: unknown = {}): Promise<Result<PageAcross<Row>>> =>
    compoundQuery({
      permission,
      feature,
      input,
      run: (who, window) => run(who, window, raw as object),
    })(caller, raw)
  return Object.assign(query, { permission, feature, input })
}
