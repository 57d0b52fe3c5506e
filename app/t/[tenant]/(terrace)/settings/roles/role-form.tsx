import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { RoleFields } from '@/components/role-fields'
import { Card } from '@/components/ui/card'
import { Form, Submit } from '@/components/ui/form'
import { PageHeader } from '@/components/ui/page-header'
import type { ListedRole } from '@/lib/terrace/identity/roles/list-roles'
import { offeredPermissions } from '@/lib/terrace/kernel/access/permissions'
import { currentCaller, planHas } from '@/lib/terrace/transport/web/current-caller'
import { redirectTo } from '@/lib/terrace/transport/web/current-tenant'
import { requirePermission } from '@/lib/terrace/transport/web/load'
import { create, update } from './actions'

export async function RoleForm({ role }: { role?: ListedRole }): Promise<ReactNode> {
  await requirePermission('roles.manage')
  if (!(await planHas('customRoles'))) await redirectTo('/settings/roles')
  const t = await getTranslations('roles')
  const { permissions } = await currentCaller()

  return (
    <>
      <PageHeader
        title={role?.name ?? t('new')}
        back={{ href: '/settings/roles', label: t('title') }}
      />
      <Card>
        <Form action={role ? update : create} values={{ id: role?.id }} className="grid gap-6">
          <RoleFields role={role} offered={offeredPermissions} held={permissions} />
          <Submit className="justify-self-start">{t('save')}</Submit>
        </Form>
      </Card>
    </>
  )
}
