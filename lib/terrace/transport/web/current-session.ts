import { cookies, headers } from 'next/headers'
import { cookie } from '@/lib/terrace/identity/sessions/cookie-options'
import { findSession } from '@/lib/terrace/identity/sessions/sessions'
import type { Session } from '@/lib/terrace/kernel/access/caller'
import { requestHostname } from '@/lib/terrace/tenancy/resolution/host'
import { currentTenant } from './current-tenant'

/** The session that was handed to this tenant on this host. */
export async function currentSession(): Promise<Session | undefined> {
  const { id: tenantId } = await currentTenant()
  const token = (await cookies()).get(cookie(`in-${tenantId}`).name)?.value
  return findSession(token, { tenantId, host: requestHostname(await headers()) })
}
