import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ButtonLink, FileLink } from '@/components/ui/link'
import { connectionOf } from '@/lib/terrace/identity/sso/connection'
import { ssoUrl } from '@/lib/terrace/identity/sso/sso-sign-in'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { themedTenant } from '@/lib/terrace/transport/web/current-theme'
import { ProviderButtons } from './provider-buttons'
import { PasskeySignIn } from './sign-in/passkey-sign-in'

/** The ways to sign in that need nothing typed. */
export async function OtherWays({ next }: { next?: string }): Promise<ReactNode> {
  const t = await getTranslations('signIn')
  const tenant = await themedTenant()
  const hasSso = tenant && (await connectionOf(tenant.id))?.testedAt
  const home = tenant && tenantUrl(tenant)
  const inward = home && next?.startsWith(`${home}/`) ? next.slice(home.length) : undefined

  return (
    <div className="mt-4 grid gap-2 border-t pt-4">
      {hasSso && <FileLink href={ssoUrl(tenant, inward)}>{t('sso.button')}</FileLink>}
      <ProviderButtons next={next} />
      <PasskeySignIn next={next} />
      {!tenant && <ButtonLink href="/sign-in/sso">{t('sso.button')}</ButtonLink>}
    </div>
  )
}
