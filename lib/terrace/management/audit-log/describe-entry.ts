import type { AuditAction, ErrorCode, MessageKey } from '@/lib/terrace/foundation/i18n/messages'
import type { Phrase } from '@/lib/terrace/foundation/i18n/phrases'
import { translate, type Translator } from '@/lib/terrace/foundation/i18n/translate'
import type { Params } from '@/lib/terrace/foundation/results/result'
import { socialName } from '@/lib/terrace/identity/providers/social'
import { knownPermissions, permissionOf } from '@/lib/terrace/kernel/access/permissions'
import type { AuditEntry } from './read-audit-log'

function describePermission(key: string, phrase: Phrase): string {
  const [permission] = knownPermissions([key])
  return permission ? phrase(permissionOf(permission).description) : key
}

function describeOption(name: string, t: Translator): string {
  const [, kind, rest = ''] = /^(feature|limit)_(.+)/.exec(name) ?? []
  const keys = { feature: `plans.features.${rest}`, limit: `plans.limits.${rest}.label` }
  const key = (kind ? keys[kind as keyof typeof keys] : `options.${name}.label`) as MessageKey
  return t.has(key) ? t(key) : name
}

/** An error's own text speaks to whoever was refused, so the usual ones have another for the log. */
function describeReason(params: Params, t: Translator, phrase: Phrase): string {
  const permission = describePermission(String(params.permission ?? '?'), phrase)
  const values = { email: '?', ...params, permission }
  const own = `auditLog.reasons.${params.reason as 'forbidden'}` as const
  const general = `errors.${params.reason as ErrorCode}` as const
  if (t.has(own)) return t(own, values)
  return t.has(general) ? t(general, values) : String(params.reason)
}

/** Some entries say more than their action's text has room for. Older ones lack those details. */
function textOf({ action, details }: AuditEntry): MessageKey {
  if (action === 'member.rolesChanged' && 'formerRoles' in details) return 'auditLog.rolesReplaced'
  if (action === 'group.mapped' && 'formerRole' in details) return 'auditLog.groupRoleReplaced'
  if (action === 'plan.changed' && details.from === details.to) return 'auditLog.termsChanged'
  return `audit.${action as AuditAction}`
}

/** In words. An action that the code no longer has is shown as it was stored. */
export function describeEntry(
  entry: AuditEntry,
  t: Translator = translate,
  phrase: Phrase = String,
): string {
  const { action } = entry
  const params = { ...entry.details } as Params
  function reword(name: string, describe: (item: string) => string): void {
    if (name in params) params[name] = String(params[name]).split(', ').map(describe).join(', ')
  }

  for (const name of ['role', 'roles', 'formerRole', 'formerRoles'])
    reword(name, (role) => (['', '–'].includes(role) ? t('members.noRole') : phrase(role)))
  if (action.startsWith('role.'))
    reword('permissions', (key) => t('auditLog.quoted', { text: describePermission(key, phrase) }))
  if (action === 'workspace.optionsChanged') reword('names', (name) => describeOption(name, t))
  if (action === 'account.signedIn' || action === 'access.signInFailed')
    reword('method', socialName)
  if (action.startsWith('access.')) params.reason = describeReason(params, t, phrase)
  const key = textOf(entry)
  return t.has(key) ? t(key, params) : action
}
