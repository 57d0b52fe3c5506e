import { newToken } from '@/lib/terrace/foundation/core/tokens'
import type { ControlDb } from '@/lib/terrace/foundation/db/control'
import { lock } from '@/lib/terrace/foundation/db/locks'
import { domainName } from '@/lib/terrace/management/domains/domain-name'
import { routingOf } from '@/lib/terrace/management/domains/listed-domain'
import { MAX_DOMAINS } from '@/lib/terrace/management/domains/manage-domains'
import type { Domain } from '@/lib/terrace/management/domains/verification'
import { isUnderRoot } from '@/lib/terrace/tenancy/resolution/strategies/by-host'
import type { Tenant } from '@/lib/terrace/tenancy/tenants/tenant'
import { accepted, leaveOut, type Restoring } from './restoring'
import type { Settings } from './settings-format'

type Archived = Settings['domains'][number]

export async function readDomains(db: ControlDb, tenant: Tenant): Promise<Archived[]> {
  const domains = await db.domain.findMany({
    where: { tenantId: tenant.id },
    orderBy: { createdAt: 'asc' },
  })
  return domains.map(({ purpose, name }) => ({
    purpose,
    name,
    isPrimary: purpose === 'host' && name === tenant.primaryDomain,
  }))
}

/** With a new token: one from the file could be copied from the record of the domain's real owner. */
async function claim(restoring: Restoring, archived: Archived): Promise<Domain | undefined> {
  const { db, tenant } = restoring
  const name = accepted(restoring, archived.name, domainName, archived.name)
  if (!name) return undefined
  const where = { tenantId: tenant.id, purpose: archived.purpose, name }
  const present = await db.domain.findFirst({ where })
  if (present) return present

  if (where.purpose === 'host' && isUnderRoot(name))
    leaveOut(restoring, name, [{ code: 'domain.isOurs' }])
  else if ((await db.domain.count({ where: { tenantId: tenant.id } })) >= MAX_DOMAINS)
    leaveOut(restoring, name, [{ code: 'domain.tooMany', params: { max: MAX_DOMAINS } }])
  else return db.domain.create({ data: { ...where, token: newToken() } })
  return undefined
}

/** Those that the tenant has stay as they are. The others come back as claims, which block nobody. */
export async function restoreDomains(restoring: Restoring, archived: Archived[]): Promise<void> {
  const { db, tenant, note } = restoring
  await lock(db, `domains:${tenant.id}`)
  for (const each of archived) {
    const domain = await claim(restoring, each)
    if (!domain) continue
    const { name, purpose, provenName } = domain
    const isPrimary = each.isPrimary && purpose === 'host'
    if (!provenName) {
      const isHeld = await db.domain.count({ where: { purpose, provenName: name } })
      if (isHeld) note('restored.domainHeld', { name, purpose })
      else note('restored.domain', { name, purpose: isPrimary ? 'primary' : purpose })
    } else if (isPrimary && (await routingOf(db, domain)).status === 'ready') {
      await db.tenant.updateMany({ where: { id: tenant.id }, data: { primaryDomain: name } })
    }
  }
}
