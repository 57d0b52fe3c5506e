import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { SlugField } from '@/components/slug-field'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { PageHeader } from '@/components/ui/page-header'
import { DAY } from '@/lib/core/time'
import { tenantHost } from '@/lib/tenancy/urls'
import { FORMER_SLUG_LIFETIME } from '@/lib/tenants/change-slug'
import { currentCaller } from '@/lib/web/current-caller'
import { requirePermission } from '@/lib/web/load'
import { pageTitle } from '@/lib/web/page-title'
import { readdress } from './actions'
import { DomainList } from './domain-list'

export const generateMetadata = pageTitle('navigation.domains')

export default async function DomainsPage(): Promise<ReactNode> {
  await requirePermission('workspace.manage')
  const t = await getTranslations()
  const { slug } = (await currentCaller()).tenant
  return (
    <>
      <PageHeader title={t('navigation.domains')} />
      <Card title={t('signUp.subdomain')} description={tenantHost({ slug })}>
        <DialogForm
          action={readdress}
          title={t('domains.slug.button')}
          text={t('domains.slug.text', { days: FORMER_SLUG_LIFETIME / DAY })}
          fields={<SlugField defaultValue={slug} />}
          submit={t('ui.save')}
        >
          {t('domains.slug.button')}
        </DialogForm>
      </Card>
      <DomainList purpose="host" />
    </>
  )
}
