// A tenant's settings in the control plane. No secret goes into an archive, and no proof comes out of one.

import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import { stillValid } from '@/lib/terrace/identity/members/made'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import type { EntryOf } from '../format'
import { readDomains, restoreDomains } from './domains'
import { readGroups, restoreGroups } from './groups'
import { addFormerLogins, readFormerLogins, restoreScimFields, restoreSubjects } from './logins'
import { readReplyAddress, restoreReplyAddress } from './reply-address'
import type { Restoring } from './restoring'
import type { Settings } from './settings-format'
import { readSignIn, restoreSignIn } from './sign-in'
import { readWebhooks, restoreWebhooks } from './webhooks'

async function keyNames(db: ControlDb, { id: tenantId }: Tenant): Promise<string[]> {
  const keys = await db.apiKey.findMany({
    where: { tenantId, ...stillValid() },
    orderBy: { createdAt: 'asc' },
  })
  return keys.map(({ name }) => name)
}

export async function readSettings(db: ControlDb, tenant: Tenant): Promise<Settings> {
  return {
    domains: await readDomains(db, tenant),
    webhooks: await readWebhooks(db, tenant),
    signIn: await readSignIn(db, tenant),
    groups: await readGroups(db, tenant),
    formerLogins: await readFormerLogins(db, tenant),
    replyAddress: await readReplyAddress(db, tenant),
    keys: await keyNames(db, tenant),
  }
}

/** Call it once the roles and members are back. */
export async function restoreSettings(
  restoring: Restoring,
  settings: Settings,
  members: EntryOf<'member'>[],
): Promise<void> {
  const { db, tenant, note } = restoring
  await restoreDomains(restoring, settings.domains)
  if (await restoreSignIn(restoring, settings.signIn)) await restoreSubjects(restoring, members)
  await restoreScimFields(restoring, members)
  await addFormerLogins(restoring, settings.formerLogins)
  await restoreGroups(restoring, settings.groups)
  await restoreWebhooks(restoring, settings.webhooks)
  if (settings.replyAddress) await restoreReplyAddress(restoring, settings.replyAddress)

  const working = await keyNames(db, tenant)
  const lost = settings.keys.filter((name) => !working.includes(name))
  if (lost.length > 0) note('restored.keys', { count: lost.length, names: lost.join(', ') })
}
