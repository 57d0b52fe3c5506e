import type { AuditAction } from '@/lib/terrace/foundation/i18n/messages'
import type { Phrase } from '@/lib/terrace/foundation/i18n/phrases'
import { translate, type Translator } from '@/lib/terrace/foundation/i18n/translate'
import type { Params } from '@/lib/terrace/foundation/results/result'
import type { AuditEntry } from './read-audit-log'

/** In words. An action that the code no longer has is shown as it was stored. */
export function describeEntry(
  { action, details }: AuditEntry,
  t: Translator = translate,
  phrase: Phrase = String,
): string {
  const key = `audit.${action as AuditAction}` as const
  const params = { ...details } as Params
  for (const name of ['role', 'roles'].filter((each) => each in params))
    params[name] = String(params[name]).split(', ').map(phrase).join(', ')
  return t.has(key) ? t(key, params) : action
}
