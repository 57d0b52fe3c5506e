import { z } from 'zod'
import { newToken } from '@/lib/terrace/foundation/core/tokens'
import { control } from '@/lib/terrace/foundation/db/control'
import { lock } from '@/lib/terrace/foundation/db/locks'
import { env } from '@/lib/terrace/foundation/env'
import { byId } from '@/lib/terrace/foundation/input/fields'
import { fail, failField, ok } from '@/lib/terrace/foundation/results/result'
import {
  compoundOperation,
  controlOperation,
  controlQuery,
} from '@/lib/terrace/kernel/operations/control-operation'
import { rateLimit } from '@/lib/terrace/kernel/rate-limits/rate-limit'
import { findCandidates } from '@/lib/terrace/tenancy/resolution/candidates'
import { resolveTenant } from '@/lib/terrace/tenancy/resolution/resolve'
import { isUnderRoot, originOf } from '@/lib/terrace/tenancy/resolution/strategies/by-host'
import { probeUrl, tenantHost } from '@/lib/terrace/tenancy/resolution/urls'
import { domainName, normaliseDomain } from './domain-name'
import { routingOf, toListed } from './listed-domain'
import { trySync } from './sync-host'
import { checkDomain, withdraw } from './verification'

export const MAX_DOMAINS = 50
const permission = 'workspace.manage'
const purpose = z.enum(['host', 'email']).default('host')

export const listDomains = controlQuery({
  permission,
  input: z.object({ purpose }),
  async run(context, { purpose }) {
    const domains = await context.db.domain.findMany({
      where: { tenantId: context.tenant.id, purpose },
      orderBy: { createdAt: 'asc' },
    })
    return ok(await Promise.all(domains.map((domain) => toListed(context, domain))))
  },
})

/** Only a claim, which serves nothing and blocks nobody until it is proven. */
export const addDomain = controlOperation({
  permission,
  input: z.object({ name: domainName, purpose }),
  async run(context, { name, purpose }) {
    const { db, tenant, record } = context
    const tenantId = tenant.id
    if (purpose === 'host' && isUnderRoot(name)) return failField('name', 'domain.isOurs')
    await lock(db, `domains:${tenantId}`)
    if (await db.domain.count({ where: { tenantId, purpose, name } }))
      return failField('name', 'domain.alreadyAdded')
    if ((await db.domain.count({ where: { tenantId } })) >= MAX_DOMAINS)
      return fail('domain.tooMany', { max: MAX_DOMAINS })

    const domain = await db.domain.create({ data: { tenantId, purpose, name, token: newToken() } })
    await record('domain.added', { name })
    return ok(await toListed(context, domain))
  },
})

export const verifyDomain = compoundOperation({
  permission,
  input: byId,
  before: ({ tenant }) => rateLimit({ domainChecksPerTenant: tenant.id }),
  async run(caller, { id }) {
    const domain = await control().domain.findUnique({ where: { id, tenantId: caller.tenant.id } })
    if (!domain) return fail('notFound')
    const checked = await checkDomain(domain, caller)
    // So that the page shows the host's answer at once.
    if (checked.ok && domain.purpose === 'host') await trySync(domain.name)
    return checked
  },
})

export const removeDomain = controlOperation({
  permission,
  whileLapsed: true,
  input: byId,
  async run({ db, tenant, record }, { id }) {
    const domain = await db.domain.findUnique({ where: { id, tenantId: tenant.id } })
    if (!domain) return fail('notFound')
    await withdraw(db, domain)
    await db.domain.deleteMany({ where: { id } })
    const proven = { tenantId: tenant.id, purpose: 'email', provenName: { not: null } } as const
    if (
      tenant.requiresSso &&
      domain.purpose === 'email' &&
      !(await db.domain.count({ where: proven }))
    )
      return fail('sso.needsDomain')
    await record('domain.removed', { name: domain.name })
    return ok({ slug: tenant.slug, purpose: domain.purpose })
  },
})

/** Links in mail and menus then lead to this domain or, with no `id`, to the usual URL again. */
export const setPrimaryDomain = controlOperation({
  permission,
  input: byId.partial(),
  async run({ db, tenant, record }, { id }) {
    const domain = id
      ? await db.domain.findUnique({ where: { id, tenantId: tenant.id, purpose: 'host' } })
      : undefined
    if (domain === null) return fail('notFound')
    if (domain && !domain.provenName) return fail('domain.notProven')
    if (domain && (await routingOf(db, domain)).status !== 'ready') return fail('domain.notServed')
    await db.tenant.updateMany({
      where: { id: tenant.id },
      data: { primaryDomain: domain?.name ?? null },
    })
    await record('domain.madePrimary', { name: domain?.name ?? tenantHost({ slug: tenant.slug }) })
    return ok()
  },
})

/** Whether a certificate for this host name is wanted. */
export async function servesHost(text: string): Promise<boolean> {
  const root = env('APP_URL').hostname
  const name = text === root ? root : normaliseDomain(text)
  if (!name || [root, `www.${root}`, probeUrl().hostname].includes(name)) return Boolean(name)
  const { candidate } =
    (await resolveTenant(
      await findCandidates({ url: new URL(originOf(name)), headers: new Headers() }),
    )) ?? {}
  return candidate?.ownsHost === true
}
