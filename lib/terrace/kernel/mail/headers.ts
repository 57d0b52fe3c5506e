// Users' text in a mail's headers.
import { env } from '@/lib/terrace/foundation/env'
import type { Sender } from './mailer'

/** One line, with nothing that a mail client would decode (`=?`) or that reverses what follows. */
export function headerText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Zl}\p{Zp}]+/gu, ' ')
    .replace(/[\u202A-\u202E\u2066-\u2069]/g, '')
    .replaceAll('=?', '= ?')
}

/** The address is always that of MAIL_FROM, which the mail service has verified. */
export function senderFor(tenant?: { name: string }): Sender {
  const from = env('MAIL_FROM').trim()
  const [, given = '', address = from] = /^(.*?)\s*<([^<>]*)>$/.exec(from) ?? []
  const name = /^"(.*)"$/.exec(given)?.[1]?.replace(/\\(.)/g, '$1') ?? given
  return { name: tenant ? headerText(tenant.name).trim() : name, address }
}

/** Unquoted, a name like `Acme, Inc.` would be read as two senders. */
export function formatSender({ name, address }: Sender): string {
  return name ? `"${name.replace(/[\\"]/g, '\\$&')}" <${address}>` : address
}
