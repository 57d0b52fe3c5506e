import { z } from 'zod'
import { grantable } from '@/lib/access/grants'
import { memberCaller } from '@/lib/access/memberships'
import { tenantPermissions } from '@/lib/access/permissions'
import { assignableRoles } from '@/lib/access/roles'
import { SIGN_IN_LIFETIME } from '@/lib/auth/sign-ins'
import { MEGABYTE } from '@/lib/core/bytes'
import { seal } from '@/lib/core/secrets'
import { fromNow, HOUR } from '@/lib/core/time'
import { readSamlMetadata } from '@/lib/identity-providers/saml-metadata'
import { addMember } from '@/lib/members/add-member'
import {
  compoundOperation,
  type ControlContext,
  controlOperation,
  controlQuery,
  inControl,
} from '@/lib/operations/control-operation'
import { flag, line, noInput, optional } from '@/lib/operations/fields'
import { fail, failField, ok, type Result } from '@/lib/operations/result'
import { accountOperation } from '@/lib/operations/visitor-operation'
import { publicUrl } from '@/lib/outbound/guarded-fetch'
import { hasFeature } from '@/lib/plans/plan'
import { subdomain } from '@/lib/tenants/subdomain'
import { tenantBySlug } from '@/lib/tenancy/directory'
import { tenantUrl } from '@/lib/tenancy/urls'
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
    await db.signIn.deleteMany({ where: { tenantId, memberId: { not: null } } })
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
        .max(SIGN_IN_LIFETIME / HOUR),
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
  async run({ signIn, address }, { slug, reason }) {
    const tenant = await tenantBySlug(slug)
    const caller = tenant && (await memberCaller(tenant, signIn.account))
    if (!caller?.permissions.has('workspace.own')) return failField('slug', 'sso.notOwner')

    return inControl({ ...caller, address }, async ({ db, tenant, record }) => {
      // An owner from above gets a member here, with no role, to hold it.
      const { id } = await addMember(db, tenant, signIn.account, [])
      await db.member.update({ where: { id }, data: { emergencyUntil: fromNow(HOUR) } })
      await record('sso.emergency', { reason })
      return ok({ to: tenantUrl(tenant, '/settings/sign-in') })
    })
  },
})
