import { useLocale } from 'next-intl'
import { getLocale } from 'next-intl/server'
import { type Phrase, phrasesFor } from '@/lib/terrace/foundation/i18n/phrases'

export function usePhrase(): Phrase {
  return phrasesFor(useLocale())
}

export async function getPhrase(): Promise<Phrase> {
  return phrasesFor(await getLocale())
}
