import type { Metadata } from 'next'
import type { ReactNode } from 'react'
import { DowntimePage } from '@/app/(terrace)/downtime-page'
import { missingTenant } from '@/app/(terrace)/no-workspace'
import { AccountMenu } from '@/components/account-menu'
import { BasePath } from '@/components/ui/link'
import { Shell } from '@/components/ui/shell'
import { underBase } from '@/lib/terrace/foundation/core/paths'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { currentDowntime } from '@/lib/terrace/transport/web/current-downtime'
import { currentRouting, findCurrentTenant } from '@/lib/terrace/transport/web/current-tenant'
import { tenantTitle } from '@/lib/terrace/transport/web/page-title'
import { signOut } from './(terrace)/actions'
import { Navigation } from './(terrace)/navigation'
import { Notices } from './(terrace)/notices'
import { WorkspaceMenu } from './(terrace)/workspace-menu'

export async function generateMetadata(): Promise<Metadata> {
  return { ...(await tenantTitle()), robots: 'noindex' }
}

/** Not a guard: Next renders a page without its layout. Each page's operations check the caller. */
export default async function TenantLayout({
  children,
}: LayoutProps<'/t/[tenant]'>): Promise<ReactNode> {
  if (!(await findCurrentTenant())) return missingTenant()
  const downtime = await currentDowntime()
  if (downtime) return <DowntimePage downtime={downtime} />

  const { tenant, session, actor, permissions, support } = await currentCaller()
  return (
    <BasePath base={(await currentRouting()).base}>
      <Shell
        top={<WorkspaceMenu tenant={tenant} account={session.account} />}
        sidebar={
          <>
            <Navigation permissions={permissions} />
            <AccountMenu
              person={actor}
              hasAccount={Boolean(session.account)}
              signOut={signOut}
              apps={
                support ? undefined : underBase((await currentRouting()).base, '/settings/apps')
              }
            />
          </>
        }
      >
        <div className="contents print:hidden">
          <Notices />
        </div>
        {children}
      </Shell>
    </BasePath>
  )
}
