import { redirect } from 'next/navigation'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { ownUrl } from '@/lib/terrace/tenancy/resolution/resolve'
import { themedTenant } from '@/lib/terrace/transport/web/current-theme'
import { currentVisitor } from '@/lib/terrace/transport/web/current-visitor'
import type { Query } from '@/lib/terrace/transport/web/query'

/** Where a sign-in leads, and the workspace that is there. Someone signed in goes there at once. */
export async function readDestination(
  query: Query,
): Promise<{ next?: string; workspace?: string }> {
  const url = await ownUrl(query.next)
  const { session, pendingSession } = await currentVisitor()
  if (pendingSession) redirect(withQuery('/sign-in/second-factor', { next: url?.href }))
  if (session && !query.again) redirect(url?.href ?? '/workspaces')
  return { next: url?.href, workspace: (await themedTenant())?.name }
}
