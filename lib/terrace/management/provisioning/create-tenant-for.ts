// Tenants that staff or a script make for someone who is not there to sign up.
import { enqueue } from '@/lib/terrace/foundation/queue/enqueue'
import type { Result } from '@/lib/terrace/foundation/results/result'
import { findOrListAccount } from '@/lib/terrace/identity/accounts/accounts'
import { mailAccountSetUp } from '@/lib/terrace/identity/auth/password-mails'
import { system } from '@/lib/terrace/kernel/access/caller'
import { recordInControl, type Source } from '@/lib/terrace/kernel/audit/record'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { createTenant, type NewTenant } from './create-tenant'

/** An owner with no account is listed at once, and with `mail` is sent a link to set it up. */
export function createTenantFor(
  owner: { email: string; mail: boolean },
  wanted: Omit<NewTenant, 'founder'>,
  source: Source = { actor: system },
): Promise<Result<Tenant>> {
  return createTenant({
    ...wanted,
    async founder(db, tenant) {
      const account = await findOrListAccount(db, owner.email)
      if (owner.mail && !account.provenAt) {
        await enqueue(db, mailAccountSetUp, { accountId: account.id, tenantId: tenant.id })
      }
      await recordInControl(db, { ...source, tenant }, 'workspace.created', {
        name: tenant.name,
      })
      return account
    },
  })
}
