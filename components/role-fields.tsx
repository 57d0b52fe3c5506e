import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { Choice } from '@/components/ui/choice'
import { Field, FieldErrors } from '@/components/ui/field'
import { type Permission, permissionOf } from '@/lib/terrace/kernel/access/permissions'
import type { Role } from '@/lib/terrace/kernel/access/roles'
import { usePhrase } from '@/lib/terrace/transport/web/phrases'
import { groupPermissions } from './permission-matrix'

type Props = {
  role?: Pick<Role, 'name' | 'description' | 'permissions'>
  offered: Permission[]
  /** Those that the person may give. The rest are shown, and cannot be ticked. */
  held: ReadonlySet<Permission>
}

export function RoleFields({ role, offered, held }: Props): ReactNode {
  const t = useTranslations()
  const phrase = usePhrase()
  return (
    <>
      <div className="grid gap-4 sm:grid-cols-[1fr_2fr]">
        <Field
          name="name"
          label={t('fields.name')}
          defaultValue={role?.name}
          autoComplete="off"
          required
        />
        <Field
          name="description"
          label={t('roles.description')}
          defaultValue={role?.description}
          autoComplete="off"
        />
      </div>
      {groupPermissions(offered).map(([group, keys]) => (
        <fieldset key={group} className="grid gap-2 sm:grid-cols-2">
          <legend className="mb-1.5 font-medium">{phrase(group)}</legend>
          {keys.map((key) => (
            <Choice
              key={key}
              type="checkbox"
              name={`permissions.${offered.indexOf(key)}`}
              value={key}
              label={phrase(permissionOf(key).description)}
              defaultChecked={role?.permissions.includes(key)}
              disabled={!held.has(key)}
            >
              <code>{key}</code>{' '}
              {permissionOf(key).needs &&
                t('roles.brings', { keys: permissionOf(key).needs?.join(', ') ?? '' })}
            </Choice>
          ))}
        </fieldset>
      ))}
      <FieldErrors name="permissions" />
    </>
  )
}
