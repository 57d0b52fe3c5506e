import { headers } from 'next/headers'
import { cache } from 'react'
import { failAll, type Result } from '@/lib/terrace/foundation/results/result'
import { authorizeSupport } from '@/lib/terrace/identity/sso/authorize-session'
import {
  appDowntime,
  type Downtime,
  downtimeOf,
  downtimeProblem,
} from '@/lib/terrace/tenancy/downtime/downtime'
import { readRouting } from '@/lib/terrace/transport/http/routing'
import { currentSession } from './current-session'
import { findCurrentTenant } from './current-tenant'

/** What operators need to get in and end the maintenance. */
const ALWAYS_OPEN = /^\/(sign-in|reset-password|operator|account|auth|dev)([/?]|$)/

/** Why this page is closed, whoever asks for it. */
export const hostDowntime = cache(async (): Promise<Downtime | undefined> => {
  const { isRoot, path } = readRouting(await headers())
  if (isRoot) return ALWAYS_OPEN.test(path) ? undefined : appDowntime()
  const tenant = await findCurrentTenant()
  return tenant && downtimeOf(tenant)
})

/** Why this request is turned away, if it is. One with support access is not. */
export const currentDowntime = cache(async (): Promise<Downtime | undefined> => {
  const downtime = await hostDowntime()
  const tenant = downtime && (await findCurrentTenant())
  const session = tenant && (await currentSession())
  return session && (await authorizeSupport(tenant, session))?.ok ? undefined : downtime
})

export async function unlessDown<T>(work: () => Promise<Result<T>>): Promise<Result<T>> {
  const downtime = await currentDowntime()
  return downtime ? failAll([downtimeProblem(downtime)]) : work()
}
