import { env } from '@/lib/terrace/foundation/env'

/** Plain HTTP is for installations that are themselves local. */
export const allowsHttp = (): boolean => env('APP_URL').protocol === 'http:'

/** Whether a browser may be sent there. A `javascript:` URL would run as our own page. */
export function isWebUrl(text: string | undefined): text is string {
  if (!text || !URL.canParse(text)) return false
  const { protocol } = new URL(text)
  return protocol === 'https:' || (protocol === 'http:' && allowsHttp())
}
