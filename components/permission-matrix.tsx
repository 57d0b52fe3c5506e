import { Check } from 'lucide-react'
import { useTranslations } from 'next-intl'
import type { ReactNode } from 'react'
import { type Permission, permissionOf } from '@/lib/terrace/kernel/access/permissions'
import { usePhrase } from '@/lib/terrace/transport/web/phrases'

type Matrix = {
  roles: { key: string; name: string; permissions: Permission[] }[]
  permissions: Permission[]
}

export function groupPermissions(keys: Permission[]): [group: string, keys: Permission[]][] {
  const groups = new Set(keys.map((key) => permissionOf(key).group))
  return [...groups].map((group) => [
    group,
    keys.filter((key) => permissionOf(key).group === group),
  ])
}

/** Which role has which permission. */
export function PermissionMatrix({ roles, permissions }: Matrix): ReactNode {
  const t = useTranslations('roles')
  const phrase = usePhrase()
  return (
    <div className="relative overflow-x-auto" tabIndex={0} role="region" aria-label={t('matrix')}>
      <table className="w-full">
        <thead>
          <tr className="text-xs text-muted *:px-3 *:py-2.5 *:font-medium">
            <th scope="col" className="sticky left-0 bg-surface pl-5! text-left">
              {t('permission')}
            </th>
            {roles.map(({ key, name }) => (
              <th key={key} scope="col">
                <span className="mx-auto block w-max max-w-28 wrap-anywhere">{phrase(name)}</span>
              </th>
            ))}
          </tr>
        </thead>
        {groupPermissions(permissions).map(([group, keys]) => (
          <tbody key={group}>
            <tr className="border-t bg-page">
              <th
                scope="rowgroup"
                colSpan={roles.length + 1}
                className="px-5 py-1.5 text-left text-xs font-medium"
              >
                {phrase(group)}
              </th>
            </tr>
            {keys.map((key) => (
              <tr key={key} className="border-t">
                <th
                  scope="row"
                  className="sticky left-0 min-w-44 bg-surface py-2.5 pr-2 pl-5 text-left font-normal"
                >
                  {phrase(permissionOf(key).description)}
                </th>
                {roles.map((role) => (
                  <td key={role.key}>
                    {role.permissions.includes(key) && (
                      <Check
                        className="mx-auto size-4 text-accent-ink"
                        role="img"
                        aria-label={t('allowed')}
                      />
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        ))}
      </table>
    </div>
  )
}
