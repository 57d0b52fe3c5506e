import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ButtonLink, FileLink } from '@/components/ui/link'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { enabledSocialKeys, socialNames } from '@/lib/terrace/identity/providers/social'
import { connectionOf } from '@/lib/terrace/identity/sso/connection'
import { ssoUrl } from '@/lib/terrace/identity/sso/sso-sign-in'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { themedTenant } from '@/lib/terrace/transport/web/current-theme'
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
      {enabledSocialKeys().map((key) => (
        <FileLink key={key} href={withQuery(`/auth/social/${key}`, { next })}>
          {t('with', { provider: socialNames[key] })}
        </FileLink>
      ))}
      <PasskeySignIn next={next} />
      {!tenant && <ButtonLink href="/sign-in/sso">{t('sso.button')}</ButtonLink>}
    </div>
  )
}
