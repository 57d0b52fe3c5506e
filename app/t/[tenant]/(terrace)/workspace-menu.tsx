import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { WorkspaceSwitcher } from '@/components/sidebar-menus'
import { recentTenants } from '@/lib/terrace/identity/members/memberships'
import type { Account } from '@/lib/terrace/kernel/access/caller'
import { brandingOf } from '@/lib/terrace/tenancy/options/branding'
import { planOf } from '@/lib/terrace/tenancy/plans/plan'
import { rootUrl, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

const SHOWN = 8

function toChoice(tenant: Tenant): { href: string; name: string; logo?: string } {
  return { href: tenantUrl(tenant, '/'), name: tenant.name, logo: brandingOf(tenant).logo }
}

export async function WorkspaceMenu({
  tenant,
  account,
}: {
  tenant: Tenant
  account?: Account
}): Promise<ReactNode> {
  const t = await getTranslations('workspaces')
  const others = (account ? await recentTenants(account, SHOWN) : []).filter(
    ({ id }) => id !== tenant.id,
  )
  return (
    <WorkspaceSwitcher
      label={t('switch')}
      current={toChoice(tenant)}
      plan={planOf(tenant).name}
      others={others.map(toChoice)}
      all={{ href: rootUrl('/workspaces'), label: t('all') }}
      create={{ href: rootUrl('/sign-up'), label: t('create') }}
    />
  )
}
