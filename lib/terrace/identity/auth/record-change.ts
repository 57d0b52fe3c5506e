import { brand } from '@/config/brand'
import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import type { Messages } from '@/lib/terrace/foundation/i18n/messages'
import { enqueue } from '@/lib/terrace/foundation/queue/enqueue'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import type { SignedInVisitor } from '@/lib/terrace/identity/sessions/visitor'
import { accountActor } from '@/lib/terrace/kernel/access/caller'
import { recordInControl } from '@/lib/terrace/kernel/audit/record'
import { sendMail } from '@/lib/terrace/kernel/mail/send-mail'
import { rootUrl } from '@/lib/terrace/tenancy/resolution/urls'

type Change = keyof Messages['mail']['security']['changes']

/** Notes a change to how an account signs in, and tells its owner, who may not have made it. */
export async function recordChange(
  db: ControlDb,
  { session: { account }, ip, locale }: SignedInVisitor,
  change: Change,
): Promise<void> {
  await recordInControl(db, { actor: accountActor(account), ip }, 'account.securityChanged', {
    change,
  })
  await enqueue(db, mailSecurityChange, { to: account.email, change, locale })
}

export const mailSecurityChange: Job<{ to: string; change: Change; locale?: string }> = {
  name: 'mail.securityChange',
  run: ({ to, change, locale }) =>
    sendMail({ to, locale }, ({ t }) => ({
      subject: t('mail.security.subject', { brand: brand.name }),
      paragraphs: [t(`mail.security.changes.${change}`), t('mail.security.body')],
      action: { label: t('account.title'), url: rootUrl('/account') },
    })),
}
