import { getTranslations } from 'next-intl/server'
import { headers } from 'next/headers'
import { notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { StatusPage } from '@/components/status-page'
import { ButtonLink } from '@/components/ui/link'
import { brand } from '@/config/brand'
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { slugProblem } from '@/lib/terrace/tenancy/tenants/slug'
import { readRouting } from '@/lib/terrace/transport/http/routing'
import { setStatus } from '@/lib/terrace/transport/http/set-status'

export async function NoWorkspace(): Promise<ReactNode> {
  const t = await getTranslations('status.noWorkspace')
  const { candidates } = readRouting(await headers())
  const slug = candidates.find(({ kind, value }) => kind === 'slug' && !slugProblem(value))?.value
  return (
    <main>
      <StatusPage code="404" title={t('title')} text={t('text')}>
        <ButtonLink href={rootUrl(withQuery('/sign-up', { slug }))} variant="primary">
          {t('signUp')}
        </ButtonLink>
        <ButtonLink href={rootUrl('/')}>{t('root', { brand: brand.name })}</ButtonLink>
      </StatusPage>
    </main>
  )
}

/** For a layout to render, because what notFound() shows needs scripts. */
export async function missingTenant(): Promise<ReactNode> {
  return (await setStatus(404)) ? <NoWorkspace /> : notFound()
}
