import { z } from 'zod'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { fromNow, HOUR } from '@/lib/terrace/foundation/core/time'
import { flag, line, noInput, optional } from '@/lib/terrace/foundation/input/fields'
import { publicUrl } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { fail, failField, ok } from '@/lib/terrace/foundation/results/result'
import { addMember } from '@/lib/terrace/identity/members/add-member'
import { grantable } from '@/lib/terrace/identity/members/grants'
import { memberCaller } from '@/lib/terrace/identity/members/memberships'
import { lockMembers } from '@/lib/terrace/identity/members/seats'
import { fetchSamlMetadata, readSamlMetadata } from '@/lib/terrace/identity/providers/saml-metadata'
import { trustLevels } from '@/lib/terrace/identity/providers/trust'
import { SESSION_LIFETIME } from '@/lib/terrace/identity/sessions/sessions'
import { accountOperation } from '@/lib/terrace/identity/sessions/visitor-operation'
import { assignableRoles } from '@/lib/terrace/kernel/access/roles'
import {
  compoundOperation,
  controlOperation,
  inControl,
} from '@/lib/terrace/kernel/operations/control-operation'
import { hasFeature } from '@/lib/terrace/tenancy/plans/plan'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import { subdomain } from '@/lib/terrace/tenancy/tenants/subdomain'
import { isLimited } from './connection'
import { startSso } from './sso-sign-in'
import { forgetProvider, saveSettings } from './store-connection'

const permission = 'signIn.manage'

const connectFields = { trust: z.enum(trustLevels).default('directories'), confirmsLimit: flag }

export const connectOidc = controlOperation({
  permission,
  feature: 'sso',
  input: z.object({
    issuer: publicUrl,
    clientId: line(500),
    clientSecret: line(2000),
    ...connectFields,
  }),
  run: (context, { confirmsLimit, ...settings }) =>
    saveSettings(context, { protocol: 'oidc', ...settings }, confirmsLimit),
})

export const connectSaml = compoundOperation({
  permission,
  feature: 'sso',
  input: z.object({
    metadata: optional(z.string().max(MEGABYTE)),
    metadataUrl: optional(publicUrl),
    signsRequests: flag,
    ...connectFields,
  }),
  async run(caller, { metadata, metadataUrl, confirmsLimit, ...choices }) {
    if (!metadata === !metadataUrl) return failField('metadataUrl', 'sso.urlOrXml')
    const read = metadataUrl
      ? await fetchSamlMetadata(metadataUrl)
      : readSamlMetadata(metadata ?? '')
    if (!read.ok) return read
    const settings = { ...read.value, ...choices, metadataUrl: metadataUrl ?? undefined }
    return inControl(caller, (context) =>
      saveSettings(context, { protocol: 'saml', ...settings, refusesSha1: true }, confirmsLimit),
    )
  },
})

export const disconnectSso = controlOperation({
  permission,
  whileLapsed: true,
  input: noInput,
  async run({ db, tenant: { id: tenantId }, record }) {
    await lockMembers(db, { id: tenantId })
    await db.ssoConnection.deleteMany({ where: { tenantId } })
    await db.tenant.updateMany({ where: { id: tenantId }, data: { requiresSso: false } })
    await forgetProvider(db, tenantId)
    await record('sso.disconnected')
    return ok()
  },
})

export const testSso = compoundOperation({
  permission,
  input: noInput,
  run: ({ tenant }) => startSso(tenant),
})

/** Without the plan's feature, rules can only be lifted. */
export const setSignInRules = controlOperation({
  permission,
  whileLapsed: true,
  input: z.object({
    requiresSso: flag,
    requiresSecondFactor: flag,
    maxSignInHours: optional(
      z.coerce
        .number()
        .int()
        .min(1)
        .max(SESSION_LIFETIME / HOUR),
    ),
    defaultRole: optional(line(100)),
    confirmsLimit: flag,
  }),
  async run(context, { defaultRole, maxSignInHours = null, confirmsLimit, ...flags }) {
    const { db, tenant, record } = context
    const tenantId = tenant.id
    if (
      !hasFeature(tenant, 'sso') &&
      (flags.requiresSso || flags.requiresSecondFactor || maxSignInHours || defaultRole)
    )
      return fail('plan.lacksFeature')
    if (flags.requiresSso) {
      const connection = await db.ssoConnection.findUnique({ where: { tenantId } })
      if (!connection?.testedAt) return failField('requiresSso', 'sso.notTested')
      if (!tenant.requiresSso && isLimited(connection) && !confirmsLimit)
        return failField('confirmsLimit', 'sso.confirmLimit')
    }
    const role = defaultRole
      ? grantable(context, await assignableRoles(tenant, db), defaultRole, 'defaultRole')
      : ok()
    if (!role.ok) return role

    await db.tenant.updateMany({ where: { id: tenantId }, data: { ...flags, maxSignInHours } })
    await db.ssoConnection.updateMany({
      where: { tenantId },
      data: { defaultRoleId: role.value?.id ?? null },
    })
    // Until it works, an admin has had no choice about requiring it.
    await db.ssoConnection.updateMany({
      where: { tenantId, testedAt: { not: null } },
      data: { wasRequired: false },
    })
    await record('sso.rulesChanged', {
      sso: String(flags.requiresSso),
      secondFactor: String(flags.requiresSecondFactor),
      hours: maxSignInHours ?? 0,
    })
    return ok()
  },
})

/** For an hour, an owner gets in with their own account although the tenant's provider is required. */
export const takeEmergencyAccess = accountOperation({
  isSensitive: true,
  input: z.object({ slug: subdomain, reason: line(300) }),
  async run({ session, ip }, { slug, reason }) {
    const tenant = await tenantBySlug(slug)
    const caller = tenant && (await memberCaller(tenant, session.account))
    if (!caller?.permissions.has('workspace.own')) return failField('slug', 'sso.notOwner')

    return inControl({ ...caller, ip }, async ({ db, tenant, record }) => {
      // An owner from above gets a member here, with no role, to hold it.
      const { id } = await addMember(db, tenant, session.account, [])
      await db.member.update({ where: { id }, data: { emergencyUntil: fromNow(HOUR) } })
      await record('sso.emergency', { reason })
      return ok({ to: tenantUrl(tenant, '/settings/sign-in') })
    })
  },
})
