import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { ClientMessages } from '@/components/client-messages'
import { PageHeader } from '@/components/ui/page-header'
import { LIST_LIMITS } from '@/lib/terrace/identity/member-import/limits'
import { requirePermission } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { RoleSelect } from '../../role-select'
import { ImportForm } from './import-form'

export const generateMetadata = pageTitle('import.title')

export default async function ImportPage(): Promise<ReactNode> {
  await requirePermission('members.manage')
  const t = await getTranslations()
  return (
    <>
      <PageHeader
        title={t('import.title')}
        description={t('import.text')}
        back={{ href: '/settings/members', label: t('navigation.members') }}
      />
      <ClientMessages namespace="import">
        <ImportForm limits={LIST_LIMITS}>
          <RoleSelect hint={t('import.roleHint')} />
        </ImportForm>
      </ClientMessages>
    </>
  )
}
