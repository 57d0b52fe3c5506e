import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { setStatus } from '@/lib/terrace/transport/http/set-status'
import { currentDowntime } from '@/lib/terrace/transport/web/current-downtime'
import { findCurrentTenant } from '@/lib/terrace/transport/web/current-tenant'
import { DowntimePage } from './downtime-page'
import { NoWorkspace } from './no-workspace'

/** What a layout shows in place of its page, if the tenant is missing or closed. */
export async function closedDoor(): Promise<ReactNode> {
  // Rendered here, because what notFound() shows needs scripts.
  if (!(await findCurrentTenant())) return (await setStatus(404)) ? <NoWorkspace /> : notFound()
  const downtime = await currentDowntime()
  return downtime && <DowntimePage downtime={downtime} />
}
