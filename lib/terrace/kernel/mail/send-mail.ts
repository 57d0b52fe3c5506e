import { log } from '@/lib/terrace/foundation/core/log'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { SECOND } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import { env } from '@/lib/terrace/foundation/env'
import { chooseLocale } from '@/lib/terrace/foundation/i18n/languages'
import { type Phrase, phrasesFor } from '@/lib/terrace/foundation/i18n/phrases'
import { type Translator, translatorFor } from '@/lib/terrace/foundation/i18n/translate'
import { brandingOf } from '@/lib/terrace/tenancy/options/branding'
import { optionsOf } from '@/lib/terrace/tenancy/options/options'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { type Email, toText } from './email'
import { keepInMailbox } from './mailbox'

// Loaded on first use, so that pages and commands which only enqueue mail do not pay for them.
const libraries = singleton('mail', () => Promise.all([import('nodemailer'), import('./template')]))

/** The language is the account's, else the tenant's, else that of the browser which asked. */
type Recipient = { to: string; tenant?: Tenant; locale?: string }

export type EmailWriter = (words: {
  t: Translator
  locale: string
  phrase: Phrase
}) => Email | Promise<Email>

/** For jobs only: a failure throws, and the queue tries again. */
export async function sendMail(
  { to, tenant, locale: asked }: Recipient,
  write: EmailWriter,
): Promise<void> {
  const account = await control().account.findUnique({
    where: { email: to },
    select: { language: true },
  })
  const options = tenant && optionsOf(tenant)
  const locale = chooseLocale([account?.language, options?.language], asked ? [asked] : [])
  const email = await write({
    t: translatorFor(locale, options?.timeZone),
    locale,
    phrase: phrasesFor(locale),
  })

  const [{ createTransport }, { toHtml }] = await libraries()
  const mail = {
    to,
    subject: email.subject,
    text: toText(email),
    html: await toHtml(email, brandingOf(tenant), locale),
  }
  const url = env('SMTP_URL')
  if (!url) return keepInMailbox(mail)

  const attachments = email.attachments?.map(({ name, bytes }) => ({
    filename: name,
    content: Buffer.from(bytes),
  }))
  const transport = createTransport({
    url,
    connectionTimeout: 10 * SECOND,
    socketTimeout: 30 * SECOND,
  })
  try {
    await transport.sendMail({ ...mail, attachments, from: env('MAIL_FROM') })
  } catch (err) {
    const { command, responseCode = 0 } = err as { command?: string; responseCode?: number }
    // "No such mailbox" will not change. Any other refusal may be a fault that gets mended.
    if (command !== 'RCPT TO' || ![550, 551, 553].includes(responseCode)) throw err
    log().warn({ err }, 'The mail server refused a recipient for good')
  }
}
