import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { SlugField } from '@/components/slug-field'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { PageHeader } from '@/components/ui/page-header'
import { DAY } from '@/lib/terrace/foundation/core/time'
import { FORMER_SLUG_LIFETIME } from '@/lib/terrace/management/tenants/change-slug'
import { tenantHost } from '@/lib/terrace/tenancy/resolution/urls'
import { currentCaller } from '@/lib/terrace/transport/web/current-caller'
import { requirePermission } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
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
