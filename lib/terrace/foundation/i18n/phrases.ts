import platformPhrases from '@/lib/terrace/messages/phrases.json'
import productPhrases from '@/messages/phrases.json'
import { languages } from './languages'
import { overlay } from './text-tree'

/** Translates a text from config/, like a role's name. Any other is returned as it is. */
export type Phrase = (text: string) => string

const phrases = overlay(platformPhrases, productPhrases) as Partial<
  Record<string, Record<string, string>>
>

/** Undefined where that language has no translation of the text. */
export function findPhrase(text: string, language: string): string | undefined {
  return phrases[text]?.[language]
}

export function phrasesFor(locale: string): Phrase {
  return (text) => findPhrase(text, locale.slice(0, 2)) ?? text
}

/** A text from config/ in every language. */
export function spellingsOf(text: string): string[] {
  return languages.map((language) => phrasesFor(language)(text))
}
