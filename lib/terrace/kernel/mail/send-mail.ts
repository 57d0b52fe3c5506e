import { log } from '@/lib/terrace/foundation/core/log'
import { singleton } from '@/lib/terrace/foundation/core/singleton'
import { control } from '@/lib/terrace/foundation/db/control'
import { chooseLocale } from '@/lib/terrace/foundation/i18n/languages'
import { type Phrase, phrasesFor } from '@/lib/terrace/foundation/i18n/phrases'
import { type Translator, translatorFor } from '@/lib/terrace/foundation/i18n/translate'
import { brandingOf } from '@/lib/terrace/tenancy/options/branding'
import { optionsOf } from '@/lib/terrace/tenancy/options/options'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { currentMailer } from './current-mailer'
import { type Email, toText } from './email'
import { headerText, senderFor } from './headers'
import { keepInMailbox } from './mailbox'
import type { Outcome } from './mailer'
import { replyAddressOf } from './reply-address'

// Loaded on first use, so that pages and commands which only enqueue mail do not pay for it.
const template = singleton('mail', () => import('./template'))

type Recipient = {
  to: string
  /** Whose name and look the mail has. */
  tenant?: Tenant
  /** That of the browser which asked. The account's language comes first, then the tenant's. */
  locale?: string
  /** Replies go to the tenant. Never with a link that signs someone in: a reply would quote it. */
  takesReplies?: boolean
}

export type EmailWriter = (words: {
  t: Translator
  locale: string
  phrase: Phrase
}) => Email | Promise<Email>

/** For jobs only: a failure throws, and the queue tries again. */
export async function deliverMail(
  { to, tenant, locale: asked, takesReplies }: Recipient,
  write: EmailWriter,
): Promise<Outcome> {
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

  const { toHtml } = await template()
  const mail = {
    from: senderFor(tenant),
    to,
    replyTo: tenant && takesReplies && !email.code ? await replyAddressOf(tenant) : undefined,
    subject: headerText(email.subject),
    text: toText(email),
    html: await toHtml(email, brandingOf(tenant), locale),
  }
  const mailer = await currentMailer()
  if (!mailer) return keepInMailbox(mail).then(() => ({}))

  const attachments = email.attachments?.map(({ name, bytes }) => ({
    filename: name,
    content: Buffer.from(bytes),
  }))
  const outcome = await mailer.send({ ...mail, attachments })
  if (outcome.refusal) log().warn(outcome, 'A recipient was refused for good')
  return outcome
}

/** The same, where there is nobody to tell of a refused recipient. */
export async function sendMail(recipient: Recipient, write: EmailWriter): Promise<void> {
  await deliverMail(recipient, write)
}
