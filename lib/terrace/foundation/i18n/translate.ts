import { createTranslator } from 'next-intl'
import { type Messages, messagesFor } from './messages'

// Translation where there is no request: in mail, the REST API and the command line.

export type Translator = ReturnType<typeof createTranslator<Messages>>

export function translatorFor(locale: string, timeZone = 'UTC'): Translator {
  return createTranslator<Messages>({ locale, timeZone, messages: messagesFor(locale) })
}

export const translate = translatorFor('en')
