import { z } from 'zod'
import { MEGABYTE } from '@/lib/terrace/foundation/core/bytes'
import { seal } from '@/lib/terrace/foundation/core/secrets'
import { fromNow, HOUR } from '@/lib/terrace/foundation/core/time'
import { flag, line, noInput, optional } from '@/lib/terrace/foundation/input/fields'
import { publicUrl } from '@/lib/terrace/foundation/outbound/guarded-fetch'
import { fail, failField, ok, type Result } from '@/lib/terrace/foundation/results/result'
import { addMember } from '@/lib/terrace/identity/members/add-member'
import { grantable } from '@/lib/terrace/identity/members/grants'
import { memberCaller } from '@/lib/terrace/identity/members/memberships'
import { readSamlMetadata } from '@/lib/terrace/identity/providers/saml-metadata'
import { SESSION_LIFETIME } from '@/lib/terrace/identity/sessions/sessions'
import { accountOperation } from '@/lib/terrace/identity/sessions/visitor-operation'
import { tenantPermissions } from '@/lib/terrace/kernel/access/permissions'
import { assignableRoles } from '@/lib/terrace/kernel/access/roles'
import {
  compoundOperation,
  type ControlContext,
  controlOperation,
  controlQuery,
  inControl,
} from '@/lib/terrace/kernel/operations/control-operation'
import { hasFeature } from '@/lib/terrace/tenancy/plans/plan'
import { tenantUrl } from '@/lib/terrace/tenancy/resolution/urls'
import { tenantBySlug } from '@/lib/terrace/tenancy/tenants/directory'
import { subdomain } from '@/lib/terrace/tenancy/tenants/subdomain'
import { type ProviderSettings, serviceOf, settingsOf, underTest } from './connection'
import { startSso } from './sso-sign-in'

const permission = 'signIn.manage'

export const getSignInSettings = controlQuery({
  permission,
  input: noInput,
  async run({ db, tenant }) {
    const connection = await db.ssoConnection.findUnique({
      where: { tenantId: tenant.id },
      include: { defaultRole: true },
    })
    const settings = connection && settingsOf(underTest(connection))
    return ok({
      service: serviceOf(tenant.id),
      connection: connection &&
        settings && {
          protocol: settings.protocol,
          issuer: settings.protocol === 'oidc' ? settings.issuer : settings.entityId,
          isTested: connection.testedAt !== null,
          isReplacement: connection.candidate !== null,
          testResult: connection.testResult as Result<{ email: string }> | null,
          defaultRole: connection.defaultRole?.key,
        },
    })
  },
})

/** A provider can sign in as any member, so it must not raise whoever sets it up above themselves. */
async function connect(
  { db, tenant, permissions, record }: ControlContext,
  provider: ProviderSettings,
): Promise<Result> {
  const tenantId = tenant.id
  const data = {
    settings: seal(JSON.stringify(provider)),
    withheld: tenantPermissions.filter((key) => !permissions.has(key)),
  }
  const isInUse = await db.ssoConnection.count({ where: { tenantId, testedAt: { not: null } } })
  await db.ssoConnection.upsert({
    where: { tenantId },
    create: { tenantId, ...data },
    update: {
      ...(isInUse ? { candidate: seal(JSON.stringify(data)) } : data),
      testResult: { ok: false, problems: [] },
    },
  })
  await record('sso.connected', {
    issuer: provider.protocol === 'oidc' ? provider.issuer : provider.entityId,
  })
  return ok()
}

export const connectOidc = controlOperation({
  permission,
  feature: 'sso',
  input: z.object({ issuer: publicUrl, clientId: line(500), clientSecret: line(2000) }),
  run: (context, settings) => connect(context, { protocol: 'oidc', ...settings }),
})

export const connectSaml = controlOperation({
  permission,
  feature: 'sso',
  input: z.object({ metadata: z.string().min(1).max(MEGABYTE) }),
  async run(context, { metadata }) {
    const settings = readSamlMetadata(metadata)
    return settings.ok ? connect(context, { protocol: 'saml', ...settings.value }) : settings
  },
})

export const disconnectSso = controlOperation({
  permission,
  input: noInput,
  async run({ db, tenant: { id: tenantId }, record }) {
    await db.ssoConnection.deleteMany({ where: { tenantId } })
    await db.tenant.updateMany({ where: { id: tenantId }, data: { requiresSso: false } })
    await db.session.deleteMany({ where: { tenantId, memberId: { not: null } } })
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
  }),
  async run(context, { defaultRole, maxSignInHours = null, ...flags }) {
    const { db, tenant, record } = context
    const tenantId = tenant.id
    if (
      !hasFeature(tenant, 'sso') &&
      (flags.requiresSso || flags.requiresSecondFactor || maxSignInHours || defaultRole)
    )
      return fail('plan.lacksFeature')
    if (
      flags.requiresSso &&
      !(await db.ssoConnection.count({ where: { tenantId, testedAt: { not: null } } }))
    ) {
      return failField('requiresSso', 'sso.notTested')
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
