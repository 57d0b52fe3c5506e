import { Plus } from 'lucide-react'
import { getTranslations } from 'next-intl/server'
import type { ReactNode } from 'react'
import { PermissionMatrix } from '@/components/permission-matrix'
import { Badge } from '@/components/ui/badge'
import { Card } from '@/components/ui/card'
import { DialogForm } from '@/components/ui/dialog-form'
import { ButtonLink } from '@/components/ui/link'
import { PageHeader } from '@/components/ui/page-header'
import { Table } from '@/components/ui/table'
import { Titled } from '@/components/ui/titled'
import { listRoles } from '@/lib/terrace/identity/roles/list-roles'
import { offeredPermissions } from '@/lib/terrace/kernel/access/permissions'
import { can, planHas } from '@/lib/terrace/transport/web/current-caller'
import { load } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import { NeedsFeature } from '../needs-feature'
import { remove } from './actions'

export const generateMetadata = pageTitle('navigation.roles')

export default async function RolesPage(): Promise<ReactNode> {
  const t = await getTranslations('roles')
  const phrase = await getPhrase()
  const { data: roles } = await load(listRoles)
  const canManage = await can('roles.manage')
  const isIncluded = await planHas('customRoles')

  return (
    <>
      <PageHeader title={t('title')} description={t('text')}>
        {canManage && isIncluded && (
          <ButtonLink href="/settings/roles/new" variant="primary">
            <Plus aria-hidden /> {t('new')}
          </ButtonLink>
        )}
      </PageHeader>
      {canManage && <NeedsFeature feature="customRoles" />}

      <Card flush>
        <Table
          rows={roles}
          columns={[
            {
              heading: t('role'),
              grow: true,
              cell: ({ name, description, isCustom }) => (
                <Titled
                  title={phrase(name)}
                  badge={isCustom && <Badge tone="accent">{t('custom')}</Badge>}
                >
                  {phrase(description)}
                </Titled>
              ),
            },
            {
              heading: t('key'),
              wideOnly: true,
              cell: ({ key }) => <code className="text-muted">{key}</code>,
            },
            {
              heading: t('members'),
              end: true,
              cell: ({ kind, members }) => (kind === 'automatic' ? t('everyone') : members),
            },
            {
              heading: t('actions'),
              hideHeading: true,
              end: true,
              cell: ({ id, name, canManage }) =>
                canManage && (
                  <div className="flex justify-end gap-2 max-sm:flex-col">
                    {isIncluded && (
                      <ButtonLink href={`/settings/roles/${id}`} small>
                        {t('edit')}
                      </ButtonLink>
                    )}
                    <DialogForm
                      action={remove}
                      values={{ id }}
                      small
                      destructive
                      title={t('delete.title')}
                      text={t('delete.text', { name })}
                      submit={t('delete.submit')}
                    >
                      {t('delete.button')}
                    </DialogForm>
                  </div>
                ),
            },
          ]}
        />
      </Card>
      <Card flush title={t('matrix')}>
        <PermissionMatrix roles={roles} permissions={offeredPermissions} />
      </Card>
    </>
  )
}
