// A connection's settings are saved, come into use when they pass a test, and are dropped.

import { seal } from '@/lib/terrace/foundation/core/secrets'
import { type ControlDb, withControl } from '@/lib/terrace/foundation/db/control'
import { failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { lockAsCaller } from '@/lib/terrace/identity/members/lock-as-caller'
import { lockMembers } from '@/lib/terrace/identity/members/seats'
import type { Caller } from '@/lib/terrace/kernel/access/caller'
import { type Permission, tenantPermissions } from '@/lib/terrace/kernel/access/permissions'
import type { ControlContext } from '@/lib/terrace/kernel/operations/control-operation'
import {
  type Connection,
  identityOf,
  nameOf,
  type ProviderSettings,
  settingsOf,
} from './connection'

/** A provider can sign in as any member, so it must not raise whoever sets it up above themselves. */
export function withheldBy({ permissions }: Pick<Caller, 'permissions'>): Permission[] {
  return tenantPermissions.filter((key) => !permissions.has(key))
}

export async function saveSettings(
  context: ControlContext,
  provider: ProviderSettings,
  confirmsLimit: boolean,
): Promise<Result> {
  const { db, tenant, record } = context
  const tenantId = tenant.id
  const data = { settings: seal(JSON.stringify(provider)), withheld: withheldBy(context) }
  if (data.withheld.length > 0 && !confirmsLimit)
    return failField('confirmsLimit', 'sso.confirmLimit')

  const locked = await lockAsCaller(context)
  if (!locked.ok) return locked
  const former = await db.ssoConnection.findUnique({ where: { tenantId } })
  const isInUse = Boolean(former?.testedAt)
  // A restored connection is not in use, and yet members have its subjects.
  if (former && !isInUse && identityOf(former) !== identityOf(data))
    await forgetProvider(db, tenantId)
  await db.ssoConnection.upsert({
    where: { tenantId },
    create: { tenantId, ...data },
    update: {
      ...(isInUse ? { candidate: seal(JSON.stringify(data)) } : data),
      testResult: { ok: false, problems: [] },
    },
  })
  await record('sso.connected', { issuer: nameOf(provider) })
  return ok()
}

/** A subject means something only at the provider that gave it. Call this under `lockMembers`. */
export async function forgetProvider(db: ControlDb, tenantId: string): Promise<void> {
  await db.session.deleteMany({ where: { tenantId, memberId: { not: null } } })
  await db.member.updateMany({
    where: { tenantId, ssoSubject: { not: null } },
    data: { ssoSubject: null },
  })
}

async function endFormerSessions(db: ControlDb, from: Connection, to: Connection): Promise<void> {
  const { tenantId } = from
  if (identityOf(from) !== identityOf(to)) return forgetProvider(db, tenantId)
  // An admin's certificate may have made a session in an owner's name, which must not now grow.
  const lifted = from.withheld.filter((key) => !to.withheld.includes(key))
  await db.session.deleteMany({
    where: {
      tenantId,
      member: { roles: { some: { role: { permissions: { hasSome: lifted } } } } },
    },
  })
}

/** Settings that pass come into use, unless others have been saved since the test began. */
export async function noteTest(
  tested: Connection,
  testResult: Result<{ email: string }>,
): Promise<void> {
  const { tenantId, candidate, settings, withheld } = tested
  const where = candidate ? { tenantId, candidate } : { tenantId, settings }
  const provider = settingsOf(tested)
  const inUse = {
    settings,
    withheld,
    testedAt: new Date(),
    refreshedAt: provider.protocol === 'saml' && provider.metadataUrl ? new Date() : null,
    refreshProblems: [],
    candidate: candidate ? null : undefined,
  }
  await withControl(async (db) => {
    await lockMembers(db, { id: tenantId })
    const former = await db.ssoConnection.findFirst({ where })
    if (!former) return
    const comesIntoUse = testResult.ok && (candidate !== null || !former.testedAt)
    await db.ssoConnection.updateMany({ where, data: { testResult, ...(comesIntoUse && inUse) } })
    if (comesIntoUse) await endFormerSessions(db, former, tested)
  })
}
