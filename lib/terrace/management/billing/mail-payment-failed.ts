import type { Job } from '@/lib/terrace/foundation/queue/job'
import { ownerEmails } from '@/lib/terrace/identity/members/owner-emails'
import { sendMail } from '@/lib/terrace/kernel/mail/send-mail'
import { planOf } from '@/lib/terrace/tenancy/plans/plan'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { tenantById } from '@/lib/terrace/tenancy/tenants/directory'

export const mailPaymentFailed: Job<object> = {
  name: 'mail.paymentFailed',
  async run(_payload, tenantId = '') {
    const tenant = await tenantById(tenantId)
    if (!tenant?.graceEndsAt) return

    const values = { workspace: tenant.name, plan: planOf(tenant).name, until: tenant.graceEndsAt }
    for (const to of await ownerEmails(tenantId)) {
      await sendMail({ to, tenant }, ({ t }) => ({
        subject: t('mail.paymentFailed.subject', values),
        paragraphs: [t('mail.paymentFailed.body', values)],
        action: { label: t('mail.paymentFailed.action'), url: tenantUrl(tenant, '/settings/plan') },
      }))
    }
  },
}
