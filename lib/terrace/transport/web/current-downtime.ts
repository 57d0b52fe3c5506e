import { headers } from 'next/headers'
import { cache } from 'react'
import { failAll, type Result } from '@/lib/terrace/foundation/results/result'
import {
  appDowntime,
  type Downtime,
  downtimeOf,
  downtimeProblem,
} from '@/lib/terrace/tenancy/downtime/downtime'
import { readRouting } from '@/lib/terrace/transport/http/routing'
import { findCurrentTenant } from './current-tenant'

/** What operators need to get in and end the maintenance. */
const ALWAYS_OPEN = /^\/(sign-in|reset-password|operator|account|auth|dev)([/?]|$)/

/** Why this request is turned away, if it is. */
export const currentDowntime = cache(async (): Promise<Downtime | undefined> => {
  const { isRoot, path } = readRouting(await headers())
  if (isRoot) return ALWAYS_OPEN.test(path) ? undefined : appDowntime()
  const tenant = await findCurrentTenant()
  return tenant && downtimeOf(tenant)
})

export async function unlessDown<T>(work: () => Promise<Result<T>>): Promise<Result<T>> {
  const downtime = await currentDowntime()
  return downtime ? failAll([downtimeProblem(downtime)]) : work()
}
