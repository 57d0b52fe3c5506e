import { Check, LayoutGrid, Plus } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { Avatar } from '@/components/ui/avatar'
import { Menu, MenuLink, MenuSeparator } from '@/components/ui/menu'
import { recentTenants } from '@/lib/terrace/identity/members/memberships'
import type { Account } from '@/lib/terrace/kernel/access/caller'
import { brandingOf } from '@/lib/terrace/tenancy/options/branding'
import { planOf } from '@/lib/terrace/tenancy/plans/plan'
import { rootUrl, tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'

const SHOWN = 8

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
    <Menu
      label={t('switch')}
      trigger={
        <>
          <Avatar name={tenant.name} logo={brandingOf(tenant).logo} of="workspace" />
          <span className="min-w-0 leading-tight">
            <span className="block truncate font-semibold">{tenant.name}</span>
            <span className="text-xs text-muted">{planOf(tenant).name}</span>
          </span>
        </>
      }
    >
      {[tenant, ...others].map((each) => (
        <MenuLink key={each.id} href={tenantUrl(each, '/')}>
          <Avatar name={each.name} logo={brandingOf(each).logo} of="workspace" />
          <span className="flex-1 truncate">{each.name}</span>
          {each === tenant && <Check aria-hidden />}
        </MenuLink>
      ))}
      <MenuSeparator />
      <MenuLink href={rootUrl('/workspaces')}>
        <LayoutGrid aria-hidden />
        {t('all')}
      </MenuLink>
      <MenuLink href={rootUrl('/sign-up')}>
        <Plus aria-hidden />
        {t('create')}
      </MenuLink>
    </Menu>
  )
}
