import { getRequestConfig } from 'next-intl/server'
import { messagesFor } from '@/lib/terrace/foundation/i18n/messages'
import { currentTheme } from './current-theme'

export default getRequestConfig(async () => {
  const { locale, timeZone } = await currentTheme()
  return { locale, timeZone, messages: messagesFor(locale) }
})
