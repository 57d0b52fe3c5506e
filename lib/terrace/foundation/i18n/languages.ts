import Negotiator from 'negotiator'
import { messages } from '@/config/languages'

export type Language = keyof typeof messages

/** The first is the default. */
export const languages = Object.keys(messages) as [Language, ...Language[]]

export function isLanguage(text: unknown): text is Language {
  return languages.includes(text as Language)
}

/** In that language itself. */
export function languageName(code: string): string {
  const name = new Intl.DisplayNames(code, { type: 'language' }).of(code) ?? code
  return name.charAt(0).toUpperCase() + name.slice(1)
}

/** The browser's language tags, the most wanted first. */
export function browserLocales(acceptLanguage: string | null | undefined): string[] {
  const tags = new Negotiator({
    headers: { 'accept-language': acceptLanguage?.slice(0, 200) ?? '' },
  }).languages()
  return tags.filter((tag) => /^[a-z]{2}(-[a-z]{2})?$/i.test(tag))
}

/**
 * The first language that someone has chosen, or else the browser's. With the browser's region,
 * like de-CH, where that is of the same language.
 */
export function chooseLocale(
  chosen: (string | null | undefined)[],
  browser: string[] = [],
): string {
  const languageOf = (tag: string): string => tag.slice(0, 2).toLowerCase()
  const language = [...chosen, ...browser.map(languageOf)].find(isLanguage) ?? languages[0]
  return (
    Intl.getCanonicalLocales(browser.find((tag) => languageOf(tag) === language) ?? language)[0] ??
    language
  )
}
