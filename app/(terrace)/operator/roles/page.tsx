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
import { withQuery } from '@/lib/terrace/foundation/core/paths'
import { allPermissions } from '@/lib/terrace/kernel/access/permissions'
import { listSharedRoles } from '@/lib/terrace/management/console/roles'
import { operatorCan } from '@/lib/terrace/transport/web/current-operator'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { getPhrase } from '@/lib/terrace/transport/web/phrases'
import { remove } from './actions'

export const generateMetadata = pageTitle('operator.roles.title')

export default async function SharedRolesPage(): Promise<ReactNode> {
  const t = await getTranslations()
  const phrase = await getPhrase()
  const roles = await loadAsOperator(listSharedRoles)
  const canManage = await operatorCan('operator.manage')
  return (
    <>
      <PageHeader title={t('operator.roles.title')} description={t('operator.roles.text')}>
        {canManage && (
          <ButtonLink href="/operator/roles/edit" variant="primary">
            <Plus aria-hidden />
            {t('roles.new')}
          </ButtonLink>
        )}
      </PageHeader>
      <Card flush>
        <Table
          rows={roles}
          columns={[
            {
              heading: t('roles.role'),
              grow: true,
              cell: ({ name, description, isBuiltIn }) => (
                <Titled
                  title={phrase(name)}
                  badge={isBuiltIn && <Badge>{t('operator.roles.builtIn')}</Badge>}
                >
                  {phrase(description)}
                </Titled>
              ),
            },
            {
              heading: t('operator.roles.kind'),
              wideOnly: true,
              cell: ({ kind }) => t(`operator.roles.kinds.${kind}`),
            },
            {
              heading: t('ui.actions'),
              hideHeading: true,
              end: true,
              cell: ({ key, name, isBuiltIn }) =>
                canManage &&
                !isBuiltIn && (
                  <div className="flex justify-end gap-2 max-sm:flex-col">
                    <ButtonLink href={withQuery('/operator/roles/edit', { key })} small>
                      {t('roles.edit')}
                    </ButtonLink>
                    <DialogForm
                      action={remove}
                      values={{ key }}
                      small
                      destructive
                      title={t('roles.delete.title')}
                      text={t('roles.delete.text', { name })}
                      submit={t('roles.delete.submit')}
                    >
                      {t('roles.delete.button')}
                    </DialogForm>
                  </div>
                ),
            },
          ]}
        />
      </Card>
      <Card flush title={t('roles.matrix')}>
        <PermissionMatrix
          roles={roles}
          permissions={allPermissions.filter((key) => key !== 'workspace.read')}
        />
      </Card>
    </>
  )
}
