import { plans } from '@/config/plans'
import { builtInRoles } from '@/config/roles'
import { languages } from '@/lib/terrace/foundation/i18n/languages'
import { english, textsIn } from '@/lib/terrace/foundation/i18n/messages'
import { findPhrase } from '@/lib/terrace/foundation/i18n/phrases'
import { missingFrom } from '@/lib/terrace/foundation/i18n/text-tree'
import { allPermissions, permissionOf } from '@/lib/terrace/kernel/access/permissions'

const SHOWN = 8

function sentence(start: string, items: string[]): string[] {
  const more = items.length > SHOWN ? ` and ${items.length - SHOWN} more` : ''
  return items.length > 0 ? [`${start} ${items.slice(0, SHOWN).join(', ')}${more}`] : []
}

/** Keys that a translation lacks or has too many, and texts in config/ that have none. */
export function translationGaps(): string[] {
  const configured = new Set([
    ...Object.values(plans).map(({ description }) => description),
    ...Object.values(builtInRoles).flatMap(({ name, description }) => [name, description]),
    ...allPermissions.map(permissionOf).flatMap(({ group, description }) => [group, description]),
  ])
  return languages
    .filter((language) => language !== 'en')
    .flatMap((language) => {
      const [file, texts] = [`messages/${language}.json`, textsIn(language)]
      const phrases = [...configured].filter((text) => !findPhrase(text, language))
      return [
        ...sentence(`${file} lacks`, missingFrom(texts, english)),
        ...sentence(`Only ${file} has`, missingFrom(english, texts)),
        ...sentence(
          `messages/phrases.json lacks, in ${language},`,
          phrases.map((text) => `"${text}"`),
        ),
      ]
    })
}
