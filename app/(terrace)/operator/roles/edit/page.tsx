import { getTranslations } from 'next-intl/server'
import { forbidden, notFound } from 'next/navigation'
import type { ReactNode } from 'react'
import { RoleFields } from '@/components/role-fields'
import { Card } from '@/components/ui/card'
import { Field, Select } from '@/components/ui/field'
import { Form, Submit } from '@/components/ui/form'
import { PageHeader } from '@/components/ui/page-header'
import { SelectOptions } from '@/components/ui/select-options'
import { sharedRoleInput } from '@/lib/terrace/identity/roles/shared-roles'
import { allPermissions, permissionOf } from '@/lib/terrace/kernel/access/permissions'
import { listSharedRoles } from '@/lib/terrace/management/console/roles'
import { currentOperator } from '@/lib/terrace/transport/web/current-operator'
import { loadAsOperator } from '@/lib/terrace/transport/web/load'
import { pageTitle } from '@/lib/terrace/transport/web/page-title'
import { readQuery } from '@/lib/terrace/transport/web/query'
import { save } from '../actions'

export const generateMetadata = pageTitle('roles.role')

export default async function SharedRolePage({
  searchParams,
}: PageProps<'/operator/roles/edit'>): Promise<ReactNode> {
  const t = await getTranslations()
  const { key } = await readQuery(searchParams)
  const { permissions } = await currentOperator()
  if (!permissions.has('operator.manage')) forbidden()
  const role = (await loadAsOperator(listSharedRoles)).find(
    (each) => each.key === key && !each.isBuiltIn,
  )
  if (key && !role) notFound()

  return (
    <>
      <PageHeader
        title={role?.name ?? t('roles.new')}
        back={{ href: '/operator/roles', label: t('operator.roles.title') }}
      />
      <Card>
        <Form action={save} className="grid gap-6">
          <div className="grid gap-4 sm:grid-cols-[1fr_2fr]">
            <Field
              name="key"
              label={t('roles.key')}
              defaultValue={key}
              readOnly={Boolean(role)}
              autoComplete="off"
              required
            />
            <Select
              name="kind"
              label={t('operator.roles.kind')}
              hint={t('operator.roles.kindHint')}
              defaultValue={role?.kind}
            >
              <SelectOptions
                of={sharedRoleInput.shape.kind
                  .unwrap()
                  .options.map((kind) => [kind, t(`operator.roles.kinds.${kind}`)] as const)}
              />
            </Select>
          </div>
          <RoleFields
            role={role}
            offered={allPermissions.filter((each) => !permissionOf(each).hidden)}
            held={permissions}
          />
          <Submit className="justify-self-start">{t('roles.save')}</Submit>
        </Form>
      </Card>
    </>
  )
}
