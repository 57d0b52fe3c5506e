import { brand } from '@/config/brand'
import { HOUR } from '@/lib/terrace/foundation/core/time'
import { control } from '@/lib/terrace/foundation/db/control'
import type { Job } from '@/lib/terrace/foundation/queue/job'
import { hashCode, newCode } from '@/lib/terrace/identity/auth/codes'
import { sendMail } from '@/lib/terrace/kernel/mail/send-mail'
import { tenantHost } from '@/lib/terrace/tenancy/resolution/urls'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'

/** Long enough to ask whoever reads a shared inbox. */
export const CODE_LIFETIME = 24 * HOUR

/** A code proves only the address that it was sent to, and only for the tenant that asked. */
export const hashReplyCode = (tenantId: string, email: string, code: string): string =>
  hashCode(`${tenantId}:${email}`, code)

export const mailReplyCode: Job<{ tenantId: string; email: string; locale?: string }> = {
  name: 'mail.replyCode',
  async run({ tenantId, email, locale }) {
    const code = newCode()
    const { count } = await control().replyAddress.updateMany({
      where: { tenantId, pendingEmail: email, expiresAt: { gt: new Date() } },
      data: { codeHash: hashReplyCode(tenantId, email, code) },
    })
    const tenant = await tenantById(tenantId)
    if (count === 0 || !tenant) return

    const values = {
      brand: brand.name,
      workspace: tenant.name,
      host: tenantHost(tenant),
      hours: CODE_LIFETIME / HOUR,
    }
    await sendMail({ to: email, tenant, locale }, ({ t }) => ({
      subject: t('mail.replyCode.subject', values),
      paragraphs: [t('mail.replyCode.body', values)],
      code,
      footnote: t('mail.replyCode.footnote'),
    }))
  },
}
