import { type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { enqueue } from '@/lib/terrace/foundation/queue/enqueue'
import { fail, type Problem } from '@/lib/terrace/foundation/results/result'
import { commitIfOk } from '@/lib/terrace/foundation/results/roll-back'
import { endOrphans } from '@/lib/terrace/identity/members/leaving'
import { recordInControl, type Source } from '@/lib/terrace/kernel/audit/record'
import { bucket } from '@/lib/terrace/kernel/files/bucket'
import { syncFile } from '@/lib/terrace/kernel/files/sync-files'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { replacePeople } from './control-entries'
import type { Contents } from './read-archive'
import { restoreOptions } from './settings/options'
import type { Restoring } from './settings/restoring'
import { restoreSettings } from './settings/settings'

export type ControlPart = Contents & { source: Source; isCopy: boolean }

/** Puts back the tenant's people and settings, and returns what is left to do. */
export async function restoreControl(
  db: ControlDb,
  tenant: Tenant,
  { header, people, source, isCopy }: ControlPart,
): Promise<Problem[]> {
  const notes: Problem[] = []
  const note: Restoring['note'] = (code, params) => void notes.push({ code, params })
  const restoring = { db, tenant, isCopy, note }

  // An archive of version 1 knows nothing of groups, so they and the roles that they give stay.
  const unknownRoles = await replacePeople(db, tenant, people, { keepsGroups: !header.settings })
  for (const role of unknownRoles) note('restored.unknownRole', { role })
  await endOrphans(db, { ...source, tenant })
  await restoreOptions(restoring, header.tenant.options)
  if (header.settings) await restoreSettings(restoring, header.settings, people.members)
  else note('restored.noSettings')
  if (people.invitations.length > 0)
    note('restored.invitations', { count: people.invitations.length })

  if (bucket()) await enqueue(db, syncFile, {}, tenant.id)
  await recordInControl(db, { ...source, tenant }, 'workspace.restored', {
    slug: header.tenant.slug,
    date: header.exportedAt.toISOString().slice(0, 16).replace('T', ' '),
  })
  return notes
}

/** Does the same and rolls it back. It throws for an entry that would fail once the rows are gone. */
export async function tryControl(tenant: Tenant, part: ControlPart): Promise<void> {
  await commitIfOk(withControl, async (db: ControlDb) => {
    await restoreControl(db, tenant, part)
    return fail('archive.wouldReplace', { slug: tenant.slug })
  })
}
