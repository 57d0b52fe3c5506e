import { headers } from 'next/headers'
import { unstable_rethrow } from 'next/navigation'
import { cache } from 'react'
import { browserLocales, chooseLocale } from '@/lib/terrace/foundation/i18n/languages'
import { tokenInLink } from '@/lib/terrace/identity/invitations/invitation-link'
import { invitingTenant } from '@/lib/terrace/identity/invitations/open-invitation'
import type { Account } from '@/lib/terrace/kernel/access/caller'
import { type Branding, brandingOf } from '@/lib/terrace/tenancy/options/branding'
import { optionsOf } from '@/lib/terrace/tenancy/options/options'
import { tenantAt } from '@/lib/terrace/tenancy/resolution/resolve'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { currentSession } from './current-session'
import { currentRouting, findCurrentTenant } from './current-tenant'
import { currentVisitor } from './current-visitor'

/** The tenant whose look a page has: its own or, on the way to signing in, the one that it leads to. */
export const themedTenant = cache(async (): Promise<Tenant | undefined> => {
  const { isRoot, path } = await currentRouting()
  if (!isRoot) return findCurrentTenant()

  const { pathname, searchParams } = new URL(rootUrl(path))
  const next = searchParams.get('next') ?? ''
  const token = tokenInLink(pathname) ?? (pathname === '/sign-up' ? undefined : tokenInLink(next))
  if (token) return invitingTenant(token)
  return URL.canParse(next) ? tenantAt(new URL(next), await headers()) : undefined
})

async function currentAccount(): Promise<Account | undefined> {
  if ((await currentRouting()).isRoot) return (await currentVisitor()).session?.account
  return (await findCurrentTenant()) && (await currentSession())?.account
}

/** The error page needs these too, so an outage leaves them at their defaults. */
export const currentTheme = cache(
  async (): Promise<{ locale: string; timeZone: string; branding: Branding }> => {
    const [tenant, account] = await Promise.all([themedTenant(), currentAccount()]).catch(
      (error: unknown) => {
        unstable_rethrow(error)
        return []
      },
    )
    const options = tenant && optionsOf(tenant)
    return {
      locale: chooseLocale(
        [account?.language, options?.language],
        browserLocales((await headers()).get('accept-language')),
      ),
      timeZone: options?.timeZone ?? 'UTC',
      branding: brandingOf(tenant),
    }
  },
)
