import { seal } from '@/lib/terrace/foundation/core/secrets'
import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import {
  type Connection,
  identityOf,
  isLimited,
  nameOf,
  settingsOf,
  toSetAgainIn,
} from '@/lib/terrace/identity/sso/connection'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { archivedProvider, restoredProvider } from './provider'
import { type Restoring, roleFinder } from './restoring'
import type { Settings } from './settings-format'

type Archived = Settings['signIn']

export async function readSignIn(db: ControlDb, tenant: Tenant): Promise<Archived> {
  const connection = await db.ssoConnection.findUnique({
    where: { tenantId: tenant.id },
    include: { defaultRole: true },
  })
  return {
    requiresSso: tenant.requiresSso || Boolean(connection?.wasRequired),
    requiresSecondFactor: tenant.requiresSecondFactor,
    maxSignInHours: tenant.maxSignInHours,
    connection: connection && {
      provider: archivedProvider(settingsOf(connection)),
      withheld: connection.withheld,
      defaultRole: connection.defaultRole?.key ?? null,
    },
  }
}

/** A provider that the tenant has stays. Any other comes back untested, and so signs nobody in. */
async function restoreConnection(
  restoring: Restoring,
  { provider, withheld, defaultRole }: NonNullable<Archived['connection']>,
): Promise<Connection | undefined> {
  const { db, tenant, note } = restoring
  const where = { tenantId: tenant.id }
  const restored = await restoredProvider(restoring, provider)
  if (!restored) return undefined
  const [name, settings] = [nameOf(restored), seal(JSON.stringify(restored))]

  const present = await db.ssoConnection.findUnique({ where })
  if (present && identityOf(present) !== identityOf({ settings })) {
    note('restored.otherProvider', { name, present: nameOf(settingsOf(present)) })
    return undefined
  }
  const defaultRoleId = (await roleFinder(restoring))(defaultRole, name)
  const connection = await db.ssoConnection.upsert({
    where,
    create: { ...where, settings, withheld, defaultRoleId },
    update: { defaultRoleId },
  })
  for (const part of toSetAgainIn(connection)) note(`restored.sso.${part}`, { name })
  if (!connection.testedAt) note('restored.sso.test', { name })
  return connection
}

/** Only where people can come through it, and owners lose nothing by that. */
async function requireSso({ db, note }: Restoring, connection: Connection): Promise<void> {
  const { tenantId, testedAt } = connection
  const proven = { tenantId, purpose: 'email', provenName: { not: null } } as const
  const works = testedAt && !isLimited(connection) && (await db.domain.count({ where: proven }))
  if (works) await db.tenant.updateMany({ where: { id: tenantId }, data: { requiresSso: true } })
  else note('restored.sso.require')
  await db.ssoConnection.updateMany({ where: { tenantId }, data: { wasRequired: !works } })
}

/** It lifts no rule that the tenant has now. Returns whether the archive's provider has come back. */
export async function restoreSignIn(restoring: Restoring, archived: Archived): Promise<boolean> {
  const { db, tenant, note } = restoring
  const where = { id: tenant.id }
  const now = await db.tenant.findUniqueOrThrow({ where, include: { connection: true } })
  const hours = [now.maxSignInHours, archived.maxSignInHours].filter((each) => each !== null)
  await db.tenant.updateMany({
    where,
    data: {
      requiresSecondFactor: now.requiresSecondFactor || archived.requiresSecondFactor,
      maxSignInHours: hours.length > 0 ? Math.min(...hours) : null,
    },
  })

  const connection =
    archived.connection && (await restoreConnection(restoring, archived.connection))
  if (archived.requiresSso && !now.requiresSso) {
    if (connection) await requireSso(restoring, connection)
    else note('restored.sso.require')
  }
  return Boolean(connection) && !now.connection
}
