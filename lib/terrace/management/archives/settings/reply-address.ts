import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import { email } from '@/lib/terrace/foundation/input/fields'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { accepted, type Restoring } from './restoring'

export async function readReplyAddress(db: ControlDb, { id }: Tenant): Promise<string | null> {
  const own = await db.replyAddress.findUnique({ where: { tenantId: id } })
  return own?.email ?? (own?.expiresAt ? null : own?.pendingEmail) ?? null
}

/** It comes back as pending, with no code sent. One that is proven, or being proven, stays. */
export async function restoreReplyAddress(restoring: Restoring, archived: string): Promise<void> {
  const { db, tenant, note } = restoring
  const where = { tenantId: tenant.id }
  const pendingEmail = accepted(restoring, archived, email, archived)
  const own = await db.replyAddress.findUnique({ where })
  if (!pendingEmail || own?.email === pendingEmail) return

  note('restored.replyAddress', { email: pendingEmail })
  if (own?.email || (own?.expiresAt && own.expiresAt > new Date())) return
  const data = { pendingEmail, codeHash: null, expiresAt: null }
  await db.replyAddress.upsert({ where, create: { ...where, ...data }, update: data })
}
