import { messages as productMessages } from '@/config/languages'
import { log } from '@/lib/terrace/foundation/core/log'
import { withNewGroups, type WithNewGroups } from '@/lib/terrace/foundation/core/old-names'
import de from '@/lib/terrace/messages/de.json'
import en from '@/lib/terrace/messages/en.json'
import fr from '@/lib/terrace/messages/fr.json'
import { missingFrom, overlay, type Tree } from './text-tree'

export type Messages = typeof en & WithNewGroups<typeof productMessages.en>

type Keys<T> = { [K in keyof T & string]: T[K] extends string ? K : `${K}.${Keys<T[K]>}` }[keyof T &
  string]

export type MessageKey = Keys<Messages>
export type ErrorCode = Keys<Messages['errors']>
export type AuditAction = Keys<Messages['audit']>

type ByLanguage = Partial<Record<string, Tree>>

/** What is written in one language: the product's texts, laid over the platform's. */
export function textsIn(language: string): Tree {
  const [platform, product]: [ByLanguage, ByLanguage] = [{ en, de, fr }, productMessages]
  return overlay(platform[language] ?? {}, withNewGroups(product[language] ?? {}))
}

export const english = textsIn('en') as Messages

const completed = new Map<string, Messages>()

/** Where the language lacks a text, the English one. */
export function messagesFor(locale: string): Messages {
  const language = locale.slice(0, 2)
  const known = completed.get(language)
  if (known) return known

  const texts = textsIn(language)
  const missing = missingFrom(texts, english)
  if (missing.length > 0)
    log().warn({ language, missing }, 'Some texts have no translation, and show in English')
  const messages = overlay(english, texts) as Messages
  completed.set(language, messages)
  return messages
}

declare module 'next-intl' {
  interface AppConfig {
    Messages: Messages
  }
}
